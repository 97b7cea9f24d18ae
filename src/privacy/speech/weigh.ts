import type { Strength } from "../topics/topic.ts";
import { ALSO_EVERYDAY } from "../words/technical.ts";
import type { Token } from "../words/tokens.ts";
import { isAboutSomebody, isTechnical, isUnreal, isVague, NEARBY, namesSoftware } from "./context.ts";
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

/** What a technical word counts for if it is everyday English too, or in an earlier line: talk turns in a breath. */
const FAINT_SIGN = 0.4;
const FACTORS = { namesSoftware: 0.15, unreal: 0.4, vague: 0.7, aboutSomebody: 1.3, aboutNobody: 0.5 };

/** How much a cue counts where it stands, on the scale of the gate's thresholds. */
export function weigh(match: Match<Cue>, tokens: readonly Token[], inDomain: boolean): number {
  const { value: cue, from, to } = match;
  const scale = SCALES[cue.strength];
  const around = [
    ...tokens.slice(Math.max(0, from - NEARBY), from),
    ...tokens.slice(cue.pair ? from : to, to + NEARBY),
  ];
  const technical = around.filter(isTechnical);
  const inLine = technical.filter(({ line }) => line === tokens[to - 1]?.line);
  const firm = inLine.filter(({ word }) => !ALSO_EVERYDAY.has(word)).length;
  const signs = firm + FAINT_SIGN * (technical.length - firm);
  const step = Math.min(3, isBare(cue) ? Math.round(signs) : Math.floor(signs));
  const weight = scale.weight * (scale.amidCode[step] ?? 0) * (inDomain ? leftInDomain(match, tokens) : 1);

  if (namesSoftware(match, tokens)) return weight * FACTORS.namesSoftware;
  if (isUnreal(match, tokens, step > 0 || inDomain)) return weight * FACTORS.unreal;
  if (cue.strength === "certain" && isVague(tokens.slice(from, to), inLine.length > 0)) return weight * FACTORS.vague;
  const word = cue.strength === "terms" || cue.strength === "leanings";
  const personal = word && inLine.length === 0 && !inDomain && isAboutSomebody(match, tokens);
  return personal ? weight * FACTORS.aboutSomebody : weight;
}

export function fullWeight({ strength }: Cue): number {
  return SCALES[strength].weight;
}

/** With nobody in its sentence, even "the lawsuit" may only name a thing that the software handles. */
function leftInDomain(match: Match<Cue>, tokens: readonly Token[]): number {
  const { value: cue, from, to } = match;
  const { inDomain } = SCALES[cue.strength];
  const namesCompany = cue.category === "customer" && tokens.slice(from, to).some(({ keys }) => keys.length > 1);
  return isBare(cue) || namesCompany || isAboutSomebody(match, tokens) ? inDomain : inDomain * FACTORS.aboutNobody;
}
