import { wordSet } from "../../transcript/talk/phrases.ts";
import type { Sentence } from "../../transcript/talk/sentences.ts";
import { type Clause, clausesOf, isFact, type Term } from "../../transcript/talk/terms.ts";
import { meaningOf, meaningSet } from "../../transcript/talk/vocabulary.ts";

/** What one clause is for and against. */
export interface Polarity {
  /** Said with no "not" before it. */
  affirmed: Term[];
  /** The phrase after "not", "never" or "stop". */
  denied: Term[];
  /** The denial puts an end to something, as "stop" does, and so admits that it goes on today. */
  ends: boolean;
  /** The option that lost: after "instead of", "over" or "from". */
  rejected: Term[];
  /** The option that won: after "to", "with" or "use". */
  picked: Term[];
  /** Words such as "delay" and "broken", with which a "not" can be reworded. */
  negatives: string[];
  /** "Redis for sessions", "billing on Monday". */
  pairs: { what: Term; link: string; where: Term }[];
}

const NEGATORS = wordSet("not never no without nobody nothing neither");
const ENDERS = meaningSet("remove stop skip disable avoid");
const NEGATIVES = meaningSet(`remove stop skip disable avoid delay hold freeze revert fail block missing lack unable
  impossible unsupported unnecessary optional stale wrong reject forbid ban prevent ignore exclude pending offtrack
  atrisk unblock unchanged against late`);
const VERB_BEFORE_NOT =
  wordSet(`do does did is are was were am will would can could should must have has had lets to we i
  it that still just definitely probably also rather better actually`);
const PICKERS = wordSet("to with use using on onto choose chose pick picked keep keeping adopt adopting for be");
const ARTICLES = wordSet("the a an our it");
const SCOPE_ENDS = wordSet("for in of at when if as after before lets we i");
const NOT_A_DENIAL =
  /^(?:no (?:problem|worries|objections?|sorry|wait|lets|we|i|it|that|the|you|no|yeah|actually)|not (?:only|just|sure|bad))\b/;
const STEPS = meaningSet("move add raise lower enable disable remove limit pin split cache validate");
const TROUBLES = meaningSet(
  "overlap clash collide conflict block fail crash hang clog pile fall fill leak lose timeout expire starve overload hit",
);
/** "The guide doesn't mention that you need X" does not deny that you need X. */
const REPORTS = /^(?:mention|realize|realise|notice|explain|document|warn)(?:s|e?d)?$/;
const SCOPE = 4;

export function polaritiesOf(sentence: Sentence): Polarity[] {
  let acted = false;
  return clausesOf(sentence).map((clause) => {
    const polarity = polarityOf(clause);
    // "Move the backups so they don't overlap" admits that they overlap today.
    const isPurpose = acted && clause.words[0] === "so" && TROUBLES.has(polarity.denied[0]?.meaning ?? "");
    acted ||= polarity.affirmed.some(({ meaning }) => STEPS.has(meaning));
    return isPurpose ? { ...polarity, ends: true } : polarity;
  });
}

function polarityOf({ words, terms }: Clause): Polarity {
  const denied = new Set<Term>();
  const rejected = new Set<Term>();
  const phraseAfter = (at: number, ends: (word: string) => boolean): Term[] => {
    const rest = terms.filter((term) => term.at > at).slice(0, REPORTS.test(words[at + 1] ?? "") ? 1 : SCOPE);
    const end = words.findIndex((word, i) => i > (rest[0]?.at ?? 0) && (SCOPE_ENDS.has(word) || ends(word)));
    return rest.filter((term) => end < 0 || term.at < end);
  };
  for (const at of words.keys()) {
    if (rejects(words, at)) {
      for (const term of phraseAfter(at, (word) => PICKERS.has(word) || word === "by").slice(0, 2)) rejected.add(term);
    } else if (denies(words, at) && denied.size === 0) {
      for (const term of phraseAfter(
        at,
        (word) =>
          /^(?:from|instead|rather|not)$/.test(word) ||
          (!NEGATORS.has(words[at] ?? "") && /^(?:on|by|starting|to)$/.test(word)),
      ))
        denied.add(term);
    }
  }
  const affirmed = terms.filter((term) => !denied.has(term) && !rejected.has(term));
  return {
    affirmed,
    denied: [...denied],
    ends: !words.some((word) => NEGATORS.has(word)) || words.includes("anymore") || words.includes("longer"),
    rejected: [...rejected],
    pairs: affirmed.flatMap((what, i) => {
      const [link = "", where] = [words[what.at + 1], affirmed[i + 1]];
      return where && /^(?:for|to|on)$/.test(link) ? [{ what, link, where }] : [];
    }),
    picked: affirmed.filter((term) => isPicked(words, term)),
    negatives: [
      ...affirmed.map(({ meaning }) => meaning).filter((meaning) => NEGATIVES.has(meaning)),
      ...words.filter((word) => /^(?:off|gone|away|out)$/.test(word)),
    ],
  };
}

function denies(words: readonly string[], at: number): boolean {
  const word = words[at] ?? "";
  if (NEGATORS.has(word))
    return !NOT_A_DENIAL.test(words.slice(at, at + 2).join(" ")) && words[at - 1] !== "why" && words[at - 2] !== "why";
  // "Drop the timeout to 5" lowers it, and in "the removal is Friday" nothing after the word is removed.
  const rest = words.slice(at + 1, at + 8).join(" ");
  return ENDERS.has(meaningOf(word)) && !/\bto \d|^(?:is|on|in|by|from|as|at|after|for|date)\b/.test(rest);
}

function rejects(words: readonly string[], at: number): boolean {
  const [before = "", word = "", next = ""] = [words[at - 1], words[at], words[at + 1]];
  if (word === "of") return before === "instead" || before === "place" || before === "off";
  if (word === "than") return before === "rather";
  if (word === "not")
    return (
      !VERB_BEFORE_NOT.has(before) && !/ing$|^(?:yet|be|a|on|only|sure|ready|done)$/.test(next) && !/ed$/.test(next)
    );
  if (word === "over")
    return (
      /^(?:go|going|use|using|cho[os]+e|pick|picked)$/.test(
        words.find((each) => /^(?:go|us|cho|pick)/.test(each)) ?? "",
      ) &&
      next !== "to" &&
      next !== "the"
    );
  if (word === "from")
    return (words.includes("to") || /^(?:away|up|down)$/.test(before)) && !/^(?:now|here|today)$/.test(next);
  if (word === "was" || word === "previously") return at === 0;
  return /^replac(?:e|es|ing)$/.test(word);
}

function isPicked(words: readonly string[], term: Term): boolean {
  if (term.kind !== "unit" && isFact(term)) return true;
  const before = words[term.at - (ARTICLES.has(words[term.at - 1] ?? "") ? 2 : 1)] ?? "";
  const after = words.slice(term.at + 1, term.at + 3).join(" ");
  return (PICKERS.has(before) && before !== "for") || /^(?:instead|over|rather|not|it is)\b/.test(after);
}
