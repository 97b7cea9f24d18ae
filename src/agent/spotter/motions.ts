import { anyOf, OPENERS, upTo } from "../../transcript/talk/phrases.ts";
import { type Said, type Sentence, sentenceFrom } from "../../transcript/talk/sentences.ts";
import { isSpeculation, isTentative, moodOf } from "../../transcript/talk/stance.ts";
import { termsOf } from "../../transcript/talk/terms.ts";
import type { Known, Motion } from "./news.ts";
import { CLEARLY_NEWS, isPart, weightOf } from "./weight.ts";
import { written } from "./wording.ts";

interface Opening {
  words: RegExp;
  /** Takes the place of those words in the post. */
  lead: string;
  announced?: boolean;
  asks?: true;
  needs?: Motion["needs"];
}

const AGREED = "We agreed to";
/** Verbs that propose a change even with no "let's" or "should" before them. */
const CHANGES =
  "(?:go with|use|move|switch|keep|drop|ship|deprecate|freeze|roll|pin|cap|raise|lower|stay|stick|require|cut|remove|migrate|upgrade|launch|release|deploy|turn o(?:n|ff)|enable|disable|bump|increase|reduce|limit|replace|retire|sunset|adopt|postpone|kill|set|make|add)";

/** The ways to put an action forward. The first that matches is taken. */
const OPENINGS: readonly Opening[] = [
  {
    words: anyOf(
      "(?:can|could|shall|do) we (?:all )?agree (?:that|on(?= [^ ]+ [^ ]+))|are we (?:all )?agreed that|lets agree that(?! we)",
    ),
    lead: "We agreed:",
    asks: true,
  },
  { words: anyOf("(?:can|could|shall|do) we (?:all )?agree to"), lead: AGREED, asks: true },
  {
    words: anyOf(
      "(?:we (?:have |all |just )?(?:decided|agreed)|we (?:have )?made (?:the|a) (?:decision|call)|(?:the|our) (?:final )?decision is)(?= to | not to )(?: to)?",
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
      "(?:i (?:would )?(?:propose|suggest|say|vote|recommend|think|reckon)|my (?:proposal|vote|suggestion) is)(?: that)? we(?! (?:are|will|were|have|had|can|did|do|already)\\b)|(?:the|my) (?:plan|proposal|suggestion|vote|preference|(?:right|best|safest) (?:call|move|option|thing|way)(?: to do)?) (?:is|would be) to|i would like (?:us )?to|i want us to|it makes sense to",
    ),
    lead: AGREED,
  },
  {
    words: anyOf("(?:i vote|my vote is) for|i (?:would )?(?:propose|suggest|recommend)(?= [a-z]+ing )"),
    lead: "We agreed on",
  },
  { words: anyOf("(?:how|what) about(?= [a-z]+ing )"), lead: "We agreed on", asks: true },
  { words: anyOf("we are going to|we will"), lead: "We will" },
  { words: anyOf("we are not going to"), lead: "We will not" },
  {
    words: anyOf(
      "we are(?= (?:not |now |officially )?(?:deprecat|migrat|mov|switch|dropp|shipp|releas|launch|roll|revert|freez|postpon|delay|retir|sunsett|upgrad|rais|lower|bump|remov|keep|stay|adopt|standardi[sz]|pinn|capp|cutt|kill|replac|disabl|enabl|turn|shutt|increas|reduc|renam|extend|enforc|decommission|requir)ing )",
    ),
    lead: "We are",
  },
  // These as often tell of work under way.
  {
    words: anyOf("we are(?= (?:not |now )?(?:us|chang|limit|introduc|splitt|push|paus|deploy|add|mak|sett|do)ing )"),
    lead: "We are",
    needs: "endorsement",
  },
  // What one person means to do is a to-do, unless it is plainly the team's business.
  { words: anyOf("i will|i am going to|i want to"), lead: "I will", needs: "endorsement" },
  { words: anyOf("we can(?! not)"), lead: AGREED, needs: "endorsement" },
  { words: anyOf("we could(?! not)"), lead: AGREED, needs: "adoption" },
  {
    words: new RegExp(
      `^${OPENERS}(?:(?:the )?(?:decision|plan|proposal) (?:is )?(?:that )?|decided |agreed |from now on |going forward |(?:for|starting) ${upTo(4)})?we(?= (?:just |all )?${CHANGES} )`,
    ),
    lead: AGREED,
  },
];
const DECLARED = anyOf(
  `^${OPENERS}(?:(?:the |our )?(?:final )?decision(?: is| made)?(?: that)?|(?:it|that) is (?:decided|settled)|decided|we (?:have )?(?:decided|agreed)(?: that)?|we (?:all )?agree(?: that)?(?! (?:on|with|to|about))|we are (?:all )?agreed(?: that| then)?|final answer)`,
);
/** Says how things are to be, with no "we" in it: "the v1 endpoint goes away in March". */
const IMPLIES = anyOf(
  "(?<!\\b(?:it|that|this|you|i|he|she|they) )(?:should|must|will|needs? to|has to)|is going to|goes (?:away|out|live|to|up|down)|happens|moves to|stays|ships|from now on|going forward",
  "(?:is|are) (?:being|getting) [a-z]+ed|gets (?:[a-z]+ed|cut)|^no more|becomes|launches|switches to|the new [^ ]+(?: [^ ]+)? is|(?:starting|as of|effective) (?:next|[a-z]+day|tomorrow|today)",
);
/** "Will" and "should" also foretell and judge: "the database will fall over", "that query should be fine". */
const FORETELLS = anyOf(
  "(?:will|should|must|going to|needs? to|has to) (?:not |never |probably |really )?(?:be (?![a-z]+ed\\b|\\d|the |on |in |at |live|mandatory|optional|read.only|off|sent|built|kept|frozen|cut|run)[^ ]+|break|fail|fall|take|need|cost|hurt|crash|help|hate|love|like|have been|complain|time out|blow|work|notice|struggle|suffer|die|explode|grow|fill|run out|look|feel|fix|do|pass|get (?![a-z]+ed\\b)[^ ]+)",
  "(?:should|needs? to|has to) (?:be|get) (?:fixed|looked|improved|cleaned|investigated|discussed|decided|reviewed|tested|checked|updated)",
);
const ORDERS = new RegExp(`^${CHANGES} (?:the|our|all) `);
const PREAMBLE = new RegExp(
  `^${OPENERS}(?:i (?:think|say|reckon) |(?:my )?proposal |for the record |to (?:confirm|recap|summari[sz]e|sum up) )?`,
);
const NOT_MEANT = anyOf(
  `if|whether|unless|otherwise|in case|when|(?:not|never) ${upTo(2)}(?:think|say|saying|sure|mean)|(?:said|says|thinks?|thought|wants?) (?:that )?$(?<!i think (?:that )?)|remind me|note to self|(?:last|previous|old) (?:year|month|time|job|company|team|place)|back then|originally|used to|(?:how|what|where|why|which) ${upTo(2)}$`,
);
const VAGUE =
  /^(?:not |just )?(?:[^ ]+ )(?:with )?(?:it|them|those|(?:that|this)(?= (?:to|on|for|from|until|in|by|out|back|off|at|one|up|down|[a-z]+day|tomorrow)\b|$))(?![^ ])/;

/** Said before the action, and part of it: "for checkout, …", "starting Monday …". */
const SCOPE = new RegExp(
  `^${OPENERS}((?:for|in|on|from|starting|as of|going forward|next|after)(?: [^ ]+){0,5}?)(?: i think| then)? $`,
);
const SUBJECT_WORDS = 20;

/** The action that a sentence puts forward, if it puts one forward and means it. */
export function motionIn(said: Said, before: readonly Said[], known: Known): Motion | undefined {
  const reading = readingOf(said);
  if (!reading || termsOf([reading.action]).length === 0) return undefined;
  const { action, scope, lead, announced = false, needs = "any" } = reading;
  const whole = scope ? { words: [...action.words, ...scope.words], plain: `${action.plain} ${scope.plain}` } : action;
  const own = weightOf(whole, known.topics) + Number(announced) - Number(needs === "endorsement");
  const opening = scope ? `${scope.words.join(" ").replace(/[,:]$/, "")}, ${lead.replace(/^We/, "we")}` : lead;
  const body = written(action, opening).replace(/\bto not (?:to )?/, "not to ");
  const vague = scope === undefined && VAGUE.test(action.plain);
  const subject = vague ? subjectIn(before, known) : undefined;
  if (!subject) return { said, body, weight: own, announced, needs, vague };
  const weight = own + Number(own >= CLEARLY_NEWS - 1);
  return { said, body: `${written(subject)} ${body}`, weight, announced, needs, vague, subject };
}

interface Reading extends Omit<Opening, "words" | "asks"> {
  action: Sentence;
  scope?: Sentence;
}

function readingOf(said: Said): Reading | undefined {
  const declared = DECLARED.exec(said.plain);
  for (const { words, asks, ...opening } of OPENINGS) {
    const found = words.exec(said.plain);
    if (!found) continue;
    const before = said.plain.slice(0, found.index);
    const action = sentenceFrom(said, found.index + found[0].length);
    if (NOT_MEANT.test(before.trimEnd()) || NOT_MEANT.test(before) || isSpeculation(`${before}${action.plain}`))
      return undefined;
    if (asks ? / or /.test(action.plain) : moodOf(said) === "question") return undefined;
    return { ...opening, action, scope: scopeIn(said, before), announced: opening.announced ?? declared !== null };
  }
  if (declared)
    return isTentative(said)
      ? undefined
      : { action: sentenceFrom(said, declared[0].length), lead: "We decided:", announced: true };
  const action = sentenceFrom(said, PREAMBLE.exec(said.plain)?.[0].length ?? 0);
  const orders = ORDERS.test(action.plain);
  // A rule may go on to say when it applies, but one that opens with "when" is as likely a forecast.
  const main = said.plain.replace(/ when (?<= [^ ]+ [^ ]+ when ).*/, "");
  if (!(orders || IMPLIES.test(main)) || NOT_MEANT.test(main) || isTentative(said)) return undefined;
  if (!orders && FORETELLS.test(said.plain)) return undefined;
  const [first = "", ...rest] = action.words;
  return orders
    ? { action: { ...action, words: [first.toLowerCase(), ...rest] }, lead: AGREED, needs: "endorsement" }
    : { action, lead: "", needs: "endorsement" };
}

function scopeIn(said: Said, before: string): Sentence | undefined {
  const plain = SCOPE.exec(before)?.[1];
  if (plain === undefined || plain.includes("#")) return undefined;
  const scope = { words: sentenceFrom(said, before.lastIndexOf(plain)).words.slice(0, plain.split(" ").length), plain };
  return termsOf([scope]).length > 0 || /now on|forward/.test(plain) ? scope : undefined;
}

/** The last thing of substance that was said, if it is short and names a part of the system. */
function subjectIn(before: readonly Said[], { topics }: Known): Said | undefined {
  const last = before.slice(-3).findLast((each) => termsOf([each]).length >= 2);
  if (!last || moodOf(last) !== "statement" || last.words.length > SUBJECT_WORDS) return undefined;
  return termsOf([last]).some((term) => isPart(term, topics)) ? last : undefined;
}
