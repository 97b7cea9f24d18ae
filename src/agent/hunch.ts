import type { Line } from "../transcript/events.ts";
import { anyOf } from "../transcript/talk/phrases.ts";
import { type Sentence, sentencesOf } from "../transcript/talk/sentences.ts";
import { assentOf, isTentative } from "../transcript/talk/stance.ts";
import { stakesOf } from "./spotter/weight.ts";

/** A proposal, a question about it, and the answer. */
const EXCHANGE = 3;
const ENOUGH = 3;
const IDLE = anyOf("maybe|perhaps|someday|some day|i wonder|no idea|i think so");

/**
 * Whether this line may have settled something: it answers someone, firmly, in talk about the team's business.
 * It knows no wording of a decision, so it finds many that the cues miss, and is often wrong.
 */
export function maySettle(line: Line, before: readonly Line[]): boolean {
  const reply = sentencesOf(line.text);
  const last = reply.at(-1);
  if (!last || isTentative(last) || !before.slice(-2).some(({ speaker }) => speaker !== line.speaker)) return false;
  if (stakesIn(reply) < 0) return false;
  const agrees = assentOf(reply) !== undefined;
  let matter = stakesIn(reply);
  for (const { text } of before.slice(agrees ? -EXCHANGE : -1).reverse()) {
    const earlier = sentencesOf(text);
    const stakes = stakesIn(earlier);
    matter = Math.max(matter, stakes);
    // What was said before the last yes, or before a word about the screen, is another matter.
    if (assentOf(earlier) !== undefined || stakes < 0) break;
  }
  return matter + Number(agrees) >= ENOUGH;
}

function stakesIn(sentences: readonly Sentence[]): number {
  return Math.max(-1, ...sentences.map((each) => (IDLE.test(each.plain) ? -1 : stakesOf(each))));
}
