import type { Line } from "../transcript/events.ts";
import { isFiller } from "../transcript/filler.ts";
import { anyOf } from "../transcript/talk/phrases.ts";
import { HOLDS_POST, RETRACTION } from "../transcript/talk/retraction.ts";
import { sentencesOf } from "../transcript/talk/sentences.ts";
import { assentOf } from "../transcript/talk/stance.ts";
import { termsOf } from "../transcript/talk/terms.ts";
import type { Hearing } from "./hearing.ts";
import { findObjection } from "./reading/find-objection.ts";
import { FAULTS_IT, WORRY } from "./reading/objection-phrases.ts";
import { secondSpeakerAgreed } from "./reading/second-speaker.ts";
import { isAbout, isTelling, subjectOf } from "./reading/subject.ts";
import { supports } from "./reading/supports.ts";
import type { Proposal } from "./types.ts";

const NEARBY = 3;
/** How far back a request to hold news is looked for. */
const EARLIER = 300;
const MISGIVING = anyOf(...[RETRACTION, WORRY, FAULTS_IT].map(({ source }) => source));
const LOOKS_AHEAD = anyOf("this|anything|any of|next|about to");

export function isBacked(proposal: Proposal, hearing: Hearing): boolean {
  return backs(hearing.cited(proposal.evidence), proposal, hearing);
}

/** Listens from the point where the news was first whole, so that citing a later line cannot skip an objection. */
export function objectionTo(proposal: Proposal, hearing: Hearing): Line | undefined {
  const cited = hearing.cited(proposal.evidence);
  const partOfTheNews = linesOfTheNews(cited, proposal, hearing);
  for (const line of cited) {
    const later = hearing.after(line).filter((each) => !partOfTheNews.has(each));
    const objection = findObjection(proposal, spoken(later));
    if (objection) return objection;
  }
  return earlierHold(cited, proposal, hearing);
}

/** Cited lines about other things are left out, or a yes to one of those would shorten the window. */
export function isAgreed(proposal: Proposal, hearing: Hearing): boolean {
  const subject = subjectOf(proposal);
  const own: Line[] = [];
  let elsewhere = true;
  for (const line of hearing.cited(proposal.evidence)) {
    const said = sentencesOf(line.text, subject.prefixes);
    const terms = termsOf(said);
    if (terms.some((term) => subject.mentions(term) && isTelling(term))) elsewhere = false;
    else if (line.n - (own.at(-1)?.n ?? 0) > 2 * NEARBY || (terms.length > 1 && !assentOf(said))) elsewhere = true;
    if (!elsewhere) own.push(line);
  }
  const last = own.at(-1);
  return last !== undefined && secondSpeakerAgreed(own, spoken(hearing.after(last)));
}

/** A later line that the post draws on, such as "let's revert it", is no objection to it, unless it sounds like one. */
function linesOfTheNews(cited: readonly Line[], proposal: Proposal, hearing: Hearing): Set<Line> {
  const wholeAt = (from: number, unheard: (index: number) => readonly Line[]): number => {
    const index = cited.findIndex((_, i) => i >= from && backs(cited.slice(0, i + 1), proposal, hearing, unheard(i)));
    return index < 0 ? cited.length : index;
  };
  const stated = wholeAt(0, () => []);
  const told = wholeAt(stated, (index) => cited.slice(index + 1));
  return new Set(cited.filter((line, index) => index <= stated || (index <= told && !says(line, MISGIVING))));
}

/** "Don't post this yet", said with the news, just before it, or when the same news came up earlier. */
function earlierHold(cited: readonly Line[], proposal: Proposal, hearing: Hearing): Line | undefined {
  const [first = 0, last = 0] = [cited[0]?.n, cited.at(-1)?.n];
  const lines = spoken(hearing.lines.slice(Math.max(0, first - EARLIER), last));
  const subject = subjectOf(proposal);
  return lines.find((line, index) => {
    if (!says(line, HOLDS_POST)) return false;
    if (cited.includes(line) || ((lines[index + 1]?.n ?? first) >= first && says(line, LOOKS_AHEAD))) return true;
    const recent = lines.slice(Math.max(0, index - NEARBY), index + 1);
    return recent.some(({ text }) => isAbout(subject, sentencesOf(text, subject.prefixes)));
  });
}

function backs(cited: readonly Line[], proposal: Proposal, hearing: Hearing, unheard: readonly Line[] = []): boolean {
  const numbers = cited.flatMap(({ n }) => Array.from({ length: 2 * NEARBY + 1 }, (_, step) => n - NEARBY + step));
  const around = hearing.cited(numbers).filter((line) => !cited.includes(line) && !unheard.includes(line));
  return supports(proposal, cited, spoken(around));
}

function says({ text }: Line, pattern: RegExp): boolean {
  return sentencesOf(text).some(({ plain }) => pattern.test(plain));
}

function spoken(lines: readonly Line[]): Line[] {
  return lines.filter(({ text }) => !isFiller(text));
}
