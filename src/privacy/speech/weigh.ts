import type { Strength } from "../topics/topic.ts";
import { wordSet } from "../words/inflect.ts";
import { ARTEFACTS, CODE, SOFTWARE, SPECIMEN } from "../words/technical.ts";
import type { Token } from "../words/tokens.ts";
import type { Cue } from "./cues.ts";
import type { Match } from "./patterns.ts";
import { isBare } from "./window.ts";

interface Scale {
  weight: number;
  /** What is left of it with no, one, two, and three or more technical words nearby. */
  amidCode: readonly [number, number, number, number];
  /** What is left of it while its topic is what the code is about, as when the pair works on payroll software. */
  inDomain: number;
}

/** A statement about people keeps its force in technical company; a bare word loses nearly all of it. */
const SCALES: Readonly<Record<Strength, Scale>> = {
  certain: { weight: 1, amidCode: [1, 1, 1, 1], inDomain: 1 },
  likely: { weight: 0.65, amidCode: [1, 0.9, 0.7, 0.5], inDomain: 0.7 },
  possible: { weight: 0.35, amidCode: [1, 0.8, 0.5, 0.3], inDomain: 0.6 },
  terms: { weight: 0.45, amidCode: [1, 0.6, 0.3, 0.2], inDomain: 0.3 },
  leanings: { weight: 0.25, amidCode: [1, 0.6, 0.3, 0.1], inDomain: 0.3 },
  hints: { weight: 0.12, amidCode: [1, 0.5, 0.2, 0], inDomain: 0.3 },
};

/** Words on each side that count as nearby. */
const NEARBY = 12;

const SUPPOSING = wordSet("if when whenever suppose imagine once say unless");
const ANYBODY = wordSet("a an someone somebody user users anyone");
const QUOTING = wordSet("says reads displays shows prints contains called named titled labeled labelled types");

export function fullWeight({ strength }: Cue): number {
  return SCALES[strength].weight;
}

/** How much a cue counts where it stands. 1 is enough to silence a call. */
export function weigh(match: Match<Cue>, tokens: readonly Token[], inDomain: boolean): number {
  const scale = SCALES[match.value.strength];
  const before = tokens.slice(Math.max(0, match.from - NEARBY), match.from);
  const around = [...before, ...tokens.slice(match.to, match.to + NEARBY)];
  const line = tokens[match.to - 1]?.line;
  // Talk turns from code to private matters in a breath, so an earlier line counts for half.
  const nearby = around.filter(isTechnical).reduce((sum, token) => sum + (token.line === line ? 1 : 0.5), 0);
  const technical = Math.min(3, isBare(match.value) ? Math.ceil(nearby) : Math.floor(nearby));
  let weight = scale.weight * (scale.amidCode[technical] ?? 0) * (inDomain ? scale.inDomain : 1);

  if (namesSoftware(match, tokens)) return weight * 0.15;
  const amidCode = around.some((token) => token.line === line && isTechnical(token));
  if (match.value.strength === "certain" && isVague(tokens.slice(match.from, match.to), amidCode)) weight *= 0.7;
  const sentence = before.slice(before.findLastIndex(({ after }) => after === "stop") + 1);
  const madeUp = around.some((token) => token.line === line && SPECIMEN.has(token.word));
  if (madeUp || isQuoted(sentence, technical > 0 || inDomain)) weight *= 0.4;
  else if (isSupposed([...sentence, ...tokens.slice(match.from, match.from + 1)])) weight *= 0.4;
  return weight;
}

/** "The salary column", "our churn model": the cue is part of the name of a piece of software. */
export function namesSoftware({ to, value }: Match<Cue>, tokens: readonly Token[]): boolean {
  const [last, next, second] = [tokens[to - 1], tokens[to], tokens[to + 1]];
  if (last?.after !== "none" || !next) return false;
  if (JOINING.has(last.word)) return false;
  if (ARTEFACTS.has(next.word) || CODE.has(next.word)) return true;
  return (
    isBare(value) && next.after === "none" && !JOINING.has(next.word) && second !== undefined && CODE.has(second.word)
  );
}

const JOINING = wordSet(`
  a an the and or but of to in on at for from with by about as is are was were 's that this it my our your his her their
  me us you him them i we he she they not up off out`);

export function isTechnical({ word, keys }: Token): boolean {
  return CODE.has(word) || word.includes("_") || (SOFTWARE.has(word) && keys.includes("$software"));
}

/** "You" may be anybody, and amid code "it" and "they" may be software. */
function isVague(words: readonly Token[], technical: boolean): boolean {
  const [first, second] = words;
  if (first?.word === "you" && !/^(?:did|never)$/.test(second?.word ?? "")) return true;
  return technical && words.some(({ word, keys }) => word === "it" || (word === "they" && !keys.includes("$they")));
}

/** "The error says …": words on a screen, not news. */
function isQuoted(sentence: readonly Token[], technical: boolean): boolean {
  return sentence.some(({ word }, index) => {
    const subject = sentence[index - 1];
    if (!subject || !QUOTING.has(word)) return false;
    return (
      isTechnical(subject) || ARTEFACTS.has(subject.word) || (technical && /^(?:it|that|should)$/.test(subject.word))
    );
  });
}

/** "When an employee is laid off …": a rule about anybody, not news about somebody. */
function isSupposed(sentence: readonly Token[]): boolean {
  return sentence.some(({ word }, index) => SUPPOSING.has(word) && ANYBODY.has(sentence[index + 1]?.word ?? ""));
}
