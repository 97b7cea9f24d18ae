import type { Line } from "../../transcript/events.ts";
import { agreesTo } from "../../transcript/talk/agreement.ts";

import { type Said, type Sentence, saidIn, sentencesOf } from "../../transcript/talk/sentences.ts";
import { assentOf, isTentative, moodOf } from "../../transcript/talk/stance.ts";
import { isFact, type Term, termsOf, ticketsIn } from "../../transcript/talk/terms.ts";
import type { Message } from "../types.ts";
import { addsAction, addsClaim, addsDetail, borrowsSubject, swapsSubject } from "./additions.ts";
import { contradicts } from "./contradicts.ts";
import { hearing } from "./heard.ts";
import { polaritiesOf } from "./polarity.ts";
import { writtenSentences } from "./written.ts";

/** Past this there is too much to compare, and the post is left to the user. */
const MAX_CHARACTERS = 20_000;

/** Whether the cited lines back this body. `around` is the few lines next to them, which may supply the subject. */
export function supports(message: Message, evidence: readonly Line[], around: readonly Line[]): boolean {
  const lines = [...new Map([...around, ...evidence].map((line) => [line.n, line])).values()].sort((a, b) => a.n - b.n);
  if (lines.reduce((sum, { text }) => sum + text.length, message.body.length) > MAX_CHARACTERS) return false;
  const body = writtenSentences(message.body);
  const target = sentencesOf(message.target);
  const said = saidIn(
    lines,
    ticketsIn([...body, ...target]).map((id) => id.replace(/(?<!\d)\d+$/, "")),
  );
  const terms = termsOf(body);
  const sources = sourcesOf(terms, said, new Set(evidence.map(({ n }) => n)));
  if (sources.length === 0) return false;

  const wasSaid = hearing([...said, ...sentencesOf(lines.map(({ speaker }) => speaker).join(". "))]);
  const inTarget = hearing(target);
  const isHeard = (term: Term): boolean => wasSaid(term) || inTarget(term);
  const relevant = said.filter(
    (each) =>
      sources.includes(each) ||
      overlap(terms, each) >= 2 ||
      (moodOf(each) === "commitment" && each.lines.some((line) => sources.at(-1)?.lines.includes(line))),
  );
  const health = message.health ? sentencesOf(message.health.replace("_", " ")) : [];
  const comparison = { body, said, isHeard };
  return (
    !addsDetail(message, comparison) &&
    !addsClaim(comparison) &&
    !addsAction(comparison) &&
    !swapsSubject({ ...comparison, said: sources }) &&
    !borrowsSubject({ ...comparison, said: sources }) &&
    !contradicts([...body, ...health], relevant, "speech") &&
    !picksAnother(body, sources, said) &&
    isSettled(body, sources, said)
  );
}

/** The sentences that the body came from: cited ones that share its words, or the one that a cited "agreed" answers. */
function sourcesOf(terms: readonly Term[], said: readonly Said[], cited: ReadonlySet<number>): Said[] {
  const isCited = ({ lines }: Said): boolean => lines.some(({ n }) => cited.has(n));
  const sources = said.filter((each, i) => {
    if (overlap(terms, each) === 0) return false;
    if (isCited(each)) return true;
    const end = each.lines.at(-1)?.n ?? 0;
    return said
      .slice(i + 1)
      .some((reply) => isCited(reply) && (reply.lines[0]?.n ?? 0) - end <= 3 && assentOf([reply]) === "plain");
  });
  const distinct = new Set(terms.map(({ meaning }) => meaning)).size;
  // One word in common is chance, unless the line decides something or answers something.
  const anchors = (each: Said): boolean =>
    overlap(terms, each) >= Math.min(2, distinct) ||
    moodOf(each) === "commitment" ||
    said.slice(0, said.indexOf(each)).slice(-2).some(isTentative) ||
    /^[^ ]+(?: [^ ]+){0,2}$/.test(each.plain);
  return sources.some(anchors) ? sources : [];
}

function overlap(terms: readonly Term[], sentence: Sentence): number {
  return new Set(terms.filter(hearing([sentence])).map(({ meaning }) => meaning)).size;
}

/** Both options were talked about, and the body has the one that the deciding sentence did not take. */
function picksAnother(body: readonly Sentence[], sources: readonly Said[], said: readonly Said[]): boolean {
  const answers = (i: number): boolean =>
    sources.some((asked) => asked === said[i - 1] && moodOf(asked) === "question");
  const deciding = said.filter((each, i) => moodOf(each) === "commitment" && (sources.includes(each) || answers(i)));
  const amended = sources.filter(
    (each) => !isTentative(each) && deciding.every((one) => said.indexOf(one) < said.indexOf(each)),
  );
  const [decided, inBody] = [hearing([...deciding, ...amended]), hearing(body)];
  const left = deciding.flatMap(polaritiesOf).flatMap(({ picked }) => picked.filter((term) => !inBody(term)));
  const taken = body.flatMap(polaritiesOf).flatMap(({ picked }) => picked);
  if (taken.some((term) => decided(term) && !isFact(term) && term.kind === "name")) return false;
  return taken.some(
    (term) =>
      term.kind !== "word" &&
      !decided(term) &&
      left.some(({ kind }) => kind === term.kind || (kind === "word" && term.kind === "name")),
  );
}

/** Someone stated it, or it was asked or floated and then got a yes. */
function isSettled(body: readonly Sentence[], sources: readonly Said[], said: readonly Said[]): boolean {
  const terms = termsOf(body);
  const open = sources.filter(isTentative);
  const [first] = open;
  if (!first) return true;
  const stated = terms.filter(hearing(sources.filter((each) => !isTentative(each)))).length;
  if (stated * 2 > terms.filter(hearing(sources)).length) return true;
  const after = said.slice(said.indexOf(first) + 1);
  const inBody = hearing(body);
  return after.some((each) => {
    if (isTentative(each)) return false;
    const reply = after.filter(({ lines }) => lines[0] === each.lines[0]);
    if (each.speaker !== first.speaker && agreesTo(open, reply)) return true;
    const answer = termsOf([each]);
    const shared = answer.filter(inBody).length;
    return shared > 0 && (moodOf(each) === "commitment" || shared * 3 >= answer.length * 2);
  });
}
