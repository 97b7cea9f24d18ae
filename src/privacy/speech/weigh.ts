import type { Strength } from "../topics/topic.ts";
import { wordSet } from "../words/inflect.ts";
import { ALSO_EVERYDAY, ARTEFACTS, CODE, SOFTWARE, SPECIMEN } from "../words/technical.ts";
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
  likely: { weight: 0.72, amidCode: [1, 0.9, 0.7, 0.5], inDomain: 0.7 },
  possible: { weight: 0.35, amidCode: [1, 0.8, 0.5, 0.3], inDomain: 0.6 },
  pairs: { weight: 0.5, amidCode: [1, 0.7, 0.35, 0.2], inDomain: 0.4 },
  terms: { weight: 0.45, amidCode: [1, 0.6, 0.3, 0.2], inDomain: 0.3 },
  leanings: { weight: 0.25, amidCode: [1, 0.6, 0.3, 0.1], inDomain: 0.3 },
  hints: { weight: 0.12, amidCode: [1, 0.5, 0.2, 0], inDomain: 0.3 },
};

/** Words on each side that count as nearby. */
const NEARBY = 12;

/** Talk turns from code to private matters in a breath, so a technical word in an earlier line counts for less. */
const FAINT_SIGN = 0.4;
const FACTORS = { namesSoftware: 0.15, unreal: 0.4, vague: 0.7, aboutSomebody: 1.3 };

const OURSELVES = wordSet("i my me we our us");
const BUILT = wordSet(
  "table tables column+ field fields enum+ endpoint+ screen page flow schema dropdown form module kanban picker",
);
const SUPPOSING = wordSet("if when whenever suppose imagine once say unless");
const ANYBODY = wordSet("a an someone somebody user users anyone");
const QUOTING = wordSet("says asks reads displays shows prints contains called named titled labeled labelled types");

export function fullWeight({ strength }: Cue): number {
  return SCALES[strength].weight;
}

/** How much a cue counts where it stands, on the scale of the gate's thresholds. */
export function weigh(match: Match<Cue>, tokens: readonly Token[], inDomain: boolean): number {
  const { value: cue, from, to } = match;
  const line = tokens[to - 1]?.line;
  const around = [
    ...tokens.slice(Math.max(0, from - NEARBY), from),
    ...tokens.slice(cue.pair ? from : to, to + NEARBY),
  ];
  const technical = around.filter(isTechnical);
  const inLine = technical.filter((token) => token.line === line).length;
  const firm = technical.filter((token) => token.line === line && !ALSO_EVERYDAY.has(token.word)).length;
  const nearby = firm + FAINT_SIGN * (technical.length - firm);
  const { weight, amidCode, inDomain: leftInDomain } = SCALES[cue.strength];
  const step = Math.min(3, isBare(cue) ? Math.round(nearby) : Math.floor(nearby));
  // With nobody in it, even "the lawsuit" is only the name of a thing that the software handles.
  const impersonal = inDomain && !isAboutSomebody(match, tokens) && !hasCompany(match, tokens) ? FACTORS.unreal : 1;
  const base = weight * (amidCode[step] ?? 0) * (inDomain ? Math.min(leftInDomain, impersonal) : 1);
  if (namesSoftware(match, tokens)) return base * FACTORS.namesSoftware;

  const sentence = sentenceUpTo(from, tokens);
  const unreal =
    around.some((token) => token.line === line && SPECIMEN.has(token.word)) ||
    isQuoted(sentence, step > 0 || inDomain) ||
    isSupposed([...sentence, ...tokens.slice(from, from + 1)]);
  if (unreal) return base * FACTORS.unreal;
  if (cue.strength === "certain") return isVague(tokens.slice(from, to), inLine > 0) ? base * FACTORS.vague : base;
  const word = cue.strength === "terms" || cue.strength === "leanings";
  return word && inLine === 0 && !inDomain && sentence.some(isSomebody) ? base * FACTORS.aboutSomebody : base;
}

export function isAboutSomebody({ from, to }: Match<Cue>, tokens: readonly Token[]): boolean {
  return [...sentenceUpTo(from, tokens), ...tokens.slice(from, to)].some(isSomebody);
}

function hasCompany({ value, from, to }: Match<Cue>, tokens: readonly Token[]): boolean {
  return value.category === "customer" && tokens.slice(from, to).some(({ keys }) => keys.length > 1);
}

function sentenceUpTo(at: number, tokens: readonly Token[]): readonly Token[] {
  const before = tokens.slice(Math.max(0, at - NEARBY), at);
  return before.slice(before.findLastIndex(({ after }) => after === "stop") + 1);
}

/** Whether the cue shows that its subject is what the software is about: "the case screen needs a court date". */
export function showsDomain(match: Match<Cue>, tokens: readonly Token[]): boolean {
  const { value: cue, from, to } = match;
  if (cue.category === "mood" || cue.category === "person" || cue.category === "explicit") return false;
  if (cue.strength === "hints") return namesSoftware(match, tokens) && BUILT.has(tokens[to]?.word ?? "");
  if (namesSoftware(match, tokens)) return true;
  if (cue.strength === "certain" || isAboutSomebody(match, tokens)) return false;
  const after = tokens.slice(to - 1, to + 6);
  const clause = [
    ...sentenceUpTo(from, tokens),
    ...after.slice(0, after.findIndex((token) => token.after !== "none") + 1 || undefined),
  ];
  const own = clause.filter(({ line }) => line === tokens[to - 1]?.line);
  return (
    own.some(({ word }) => BUILT.has(word)) || own.filter(isTechnical).length >= (cue.strength === "terms" ? 1 : 2)
  );
}

/** "The salary column", "our churn model": the cue is part of the name of a piece of software. */
function namesSoftware({ to, value }: Match<Cue>, tokens: readonly Token[]): boolean {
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

function isSomebody({ word, keys }: Token): boolean {
  return OURSELVES.has(word) || keys.some((key) => key === "$name" || key === "$he" || key === "$his");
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
