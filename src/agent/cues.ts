import type { Line } from "../transcript/events.ts";
import { anyOf, OPENERS, upTo } from "../transcript/talk/phrases.ts";
import { type Sentence, sentencesOf } from "../transcript/talk/sentences.ts";
import { moodOf } from "../transcript/talk/stance.ts";
import { maySettle } from "./hunch.ts";
import { MOTION_LASTS } from "./spotter/answers.ts";
import { createFinder } from "./spotter/finder.ts";
import { NOTHING_KNOWN } from "./spotter/news.ts";
import { tellsHealth } from "./spotter/status.ts";
import { CLEARLY_NEWS } from "./spotter/weight.ts";

const REQUEST =
  "(?:can you|could you|would you|will you|are you|did you|do you|please|post|tell|send|what (?:did|was|is|have)|look up|summari[sz]e|remind)";
const ADDRESSED = anyOf(
  "(?<!(?:ask|asked|with|using|in|the|about) )(?:claude|claud|clawed|clod|klaud)(?! (?:code|md|api|sdk|opus|sonnet|haiku|is|was|wrote|said|did not))",
  "liaison|liason|liaisons|lee ?ay?son|liazon",
  // Whisper's favourite spellings are ordinary words too, so they need to be used as a name.
  `(?:hey|hi|yo) (?:cloud|clyde|claw|clot|cod)|^${OPENERS}(?:cloud|clyde|claw) ${REQUEST}`,
);
const DOC =
  "(?:runbook|run book|playbook|docs?|documentation|wiki|readme|adr|rfc|spec|guide|postmortem|(?:notion|confluence|onboarding) page)";
const WORTH_A_LOOK = anyOf(
  `(?:update[ds]?|updating|rewr[io]te|amend(?:ed)?|fix(?:ed)?|correct(?:ed)?|change[d]?) (?:the|our) ${upTo(3)}${DOC}`,
  `(?:add(?:ed)?|put|note|write|record|document|goes|go|belongs) ${upTo(8)}(?:in|to|into|on) (?:the|our) ${upTo(3)}${DOC}`,
  `${DOC} (?:is|are) (?:[^ ]+ )?(?:wrong|outdated|out of date|stale|updated|missing)|${DOC} (?:still says|should (?:say|mention)|needs|now says)`,
  `(?:tell|let|notify|ping) (?:the ${upTo(1)}team|everyone|the others)|(?:post|announce|share|put|note) (?:that|this|it) (?:in|to|on) ${upTo(3)}(?:channel|slack|ticket|#[^ ]+)`,
  // The waker does not know the user's ticket prefixes, and Whisper may leave one in lower case.
  "(?!(?:line|step|test|row|case|port|shard|job) )[a-z]{2,8} #?\\d{1,6} (?:is|was|got|has been) (?:now |just )?(?:done|fixed|merged|closed|blocked|resolved|reopened|in review|ready for)",
  "(?:closed|merged|reopened|close|reopen) (?:the |that |this )?(?:ticket|issue)|(?:the|that) (?:ticket|issue) (?:is|as|to) (?:done|closed|blocked|in review)|(?:update|comment on|file|filed) (?:the|a) ticket",
  "(?:that|it) is (?:decided|settled|official)|decision made|final decision|(?:the )?root cause (?:is|was)",
  `(?:is|are|went|just went) (?:now )?(?:live|deployed|rolled (?:out|back)|released) (?:in|to|on) prod(?:uction)?|(?:i|we) (?:have |just )*(?:shipped|released|rolled (?:out|back)) (?:the|v\\d[^ ]*|version)|(?:incident|outage) is (?:over|resolved)`,
);

/** A `proposal` may be news once it has been answered. A `hunch` is an answer that may have settled something. */
export type Cue = "addressed" | "news" | "proposal" | "hunch";

/** Why this line is worth waking the agent for, if it is. */
export function cueOf(line: Line, before: readonly Line[]): Cue | undefined {
  if (sentencesOf(line.text).some(({ plain }) => ADDRESSED.test(plain))) return "addressed";
  const { hear } = createFinder(() => NOTHING_KNOWN);
  for (const earlier of before.slice(-MOTION_LASTS.lines)) hear(earlier);
  const { news, motion, said } = hear(line);
  const moves =
    motion !== undefined && motion.weight >= CLEARLY_NEWS - Number(motion.announced) + Number(motion.needs !== "any");
  if (news.length > 0 || (moves && motion.announced) || said.some(isWorthALook)) return "news";
  if (moves) return "proposal";
  return maySettle(line, before) ? "hunch" : undefined;
}

/** News that takes a model to word or to place, so that the spotter leaves it alone. */
function isWorthALook(sentence: Sentence): boolean {
  return tellsHealth(sentence) || (WORTH_A_LOOK.test(sentence.plain) && moodOf(sentence) !== "speculation");
}
