import { anyOf, OPENERS, upTo } from "../../transcript/talk/phrases.ts";
import { type Said, type Sentence, sentenceFrom } from "../../transcript/talk/sentences.ts";
import { isSpeculation, moodOf } from "../../transcript/talk/stance.ts";
import { termsOf } from "../../transcript/talk/terms.ts";
import type { Known, Motion } from "./news.ts";
import { weightOf } from "./weight.ts";
import { written } from "./wording.ts";

interface Opening {
  words: RegExp;
  /** Takes the place of those words in the post. */
  lead: string;
  announced?: true;
  asks?: true;
  /** What one person means to do is a to-do, unless it is plainly the team's business. */
  own?: true;
}

const AGREED = "We agreed to";

/** The ways to put an action forward. The first that matches is taken. */
const OPENINGS: readonly Opening[] = [
  {
    words: anyOf("(?:can|could|shall|do) we (?:all )?agree (?:that|on(?= [^ ]+ [^ ]+))|lets agree that(?! we)"),
    lead: "We agreed:",
    asks: true,
  },
  { words: anyOf("(?:can|could|shall) we (?:all )?agree to"), lead: AGREED, asks: true },
  {
    words: anyOf(
      "(?:we (?:have |all |just )?(?:decided|agreed)|(?:the|our) (?:final )?decision is)(?= to | not to )(?: to)?",
    ),
    lead: "We decided to",
    announced: true,
  },
  {
    words: anyOf("we (?:have |all |just )?(?:(?:decided|agreed|settled|landed) on)"),
    lead: "We decided on",
    announced: true,
  },
  { words: anyOf("we are(?= (?:going with|sticking with) )"), lead: "We are", announced: true },
  {
    words: anyOf(
      "(?:(?:should|shall|can|could) we|why do not we|why not|(?:how|what) about (?:if )?we|what if we|do (?:we|you) want to|(?:are|is) (?:you|we|everyone) (?:ok|good|fine|happy) (?:if we|to)|any objections? if we)(?: just)?",
    ),
    lead: AGREED,
    asks: true,
  },
  { words: anyOf("lets agree to|lets agree (?:that )?we(?: will)?|lets(?! agree)"), lead: AGREED },
  {
    words: anyOf(
      "we (?:(?:really|probably|definitely|just) )?(?:should|ought to|need to|have to|must|will have to|will need to|are going to have to)",
    ),
    lead: AGREED,
  },
  {
    words: anyOf(
      "(?:i (?:would )?(?:propose|suggest|say|vote|recommend|think|reckon)|my (?:proposal|vote|suggestion) is)(?: that)? we(?! (?:are|will|were|have|had|can|did|do|already)\\b)|(?:the|my) (?:plan|proposal|suggestion|vote|preference|(?:right|best|safest) (?:call|move|option|thing|way)(?: to do)?) (?:is|would be) to|i would like (?:us )?to|it makes sense to",
    ),
    lead: AGREED,
  },
  { words: anyOf("(?:i vote|my vote is) for"), lead: "We agreed on" },
  { words: anyOf("we are going to|we will"), lead: "We will" },
  { words: anyOf("we are not going to"), lead: "We will not" },
  {
    words: anyOf(
      "we are(?= (?:not |now |officially )?(?:deprecat|migrat|mov|switch|dropp|shipp|releas|launch|roll|revert|freez|postpon|delay|retir|sunsett|upgrad|rais|lower|bump|remov|keep|stay|adopt|standardi[sz]|pinn|capp|cutt|kill|replac|disabl|enabl|turn)ing )",
    ),
    lead: "We are",
  },
  { words: anyOf("i will|i am going to|i want to"), lead: "I will", own: true },
  {
    words: new RegExp(
      `^${OPENERS}(?:(?:the )?(?:decision|plan) (?:is )?|decided |agreed |from now on |going forward )?we(?= (?:go with|use|move|switch|keep|drop|ship|deprecate|freeze|roll|pin|cap|raise|lower|stay|stick|require|cut) )`,
    ),
    lead: AGREED,
  },
];
const DECLARED = anyOf(
  `^${OPENERS}(?:(?:the |our )?(?:final )?decision(?: is| made)?(?: that)?|(?:it|that) is (?:decided|settled)|decided|we (?:have )?(?:decided|agreed)(?: that)?|we are (?:all )?agreed(?: that| then)?|final answer|for the record)`,
);
/** Says how things are to be, with no "we" in it: "the v1 endpoint goes away in March". */
const IMPLIES = anyOf(
  "(?<!(?:it|that|this|you) )(?:should|must|will)|we are using|needs? to|has to|is going to|goes (?:away|out|live|to|up|down)|happens|moves to|stays|ships|from now on|going forward",
);
const PREAMBLE = new RegExp(`^${OPENERS}(?:i (?:think|say|reckon) )?`);
const NOT_MEANT = anyOf(
  `if|whether|unless|otherwise|in case|when|(?:not|never) ${upTo(2)}(?:think|say|saying|sure|mean)|(?:said|says|thinks?|thought|wants?) (?:that )?$(?<!i think (?:that )?)|remind me|note to self|last (?:year|month|time)|used to|(?:how|what|where|why|which) ${upTo(2)}$`,
);
const VAGUE =
  /^(?:not |just )?(?:[^ ]+ )(?:with )?(?:it|them|those|(?:that|this)(?= (?:to|on|for|from|until|in|by|out|back|off|at|one|up|down|[a-z]+day|tomorrow)\b|$))(?![^ ])/;

/** The action that a sentence puts forward, if it puts one forward and means it. */
export function motionIn(said: Said, known: Known): Motion | undefined {
  const declared = DECLARED.exec(said.plain);
  for (const { words, lead, announced, asks, own } of OPENINGS) {
    const found = words.exec(said.plain);
    if (!found) continue;
    const before = said.plain.slice(0, found.index);
    const action = sentenceFrom(said, found.index + found[0].length);
    if (NOT_MEANT.test(before.trimEnd()) || NOT_MEANT.test(before) || isSpeculation(`${before}${action.plain}`))
      return undefined;
    if (asks ? / or /.test(action.plain) : moodOf(said) === "question") return undefined;
    const weight = weightOf(action, known.topics) + (declared || announced ? 1 : 0) - (own ? 1 : 0);
    return motion(said, action, {
      body: written(action, lead).replace(/\bto not (?:to )?/, "not to "),
      weight,
      announced: Boolean(announced ?? declared),
      implied: own === true,
    });
  }
  if (moodOf(said) === "question" || isSpeculation(said.plain)) return undefined;
  if (declared) {
    const action = sentenceFrom(said, declared[0].length);
    const weight = weightOf(action, known.topics) + 1;
    return motion(said, action, { body: written(action, "We decided:"), weight, announced: true, implied: false });
  }
  if (!IMPLIES.test(said.plain) || NOT_MEANT.test(said.plain)) return undefined;
  const action = sentenceFrom(said, PREAMBLE.exec(said.plain)?.[0].length ?? 0);
  const weight = weightOf(action, known.topics) - 1;
  return motion(said, action, { body: written(action), weight, announced: false, implied: true });
}

function motion(said: Said, action: Sentence, rest: Omit<Motion, "said" | "vague">): Motion | undefined {
  if (termsOf([action]).length === 0) return undefined;
  return { said, ...rest, vague: VAGUE.test(action.plain) };
}
