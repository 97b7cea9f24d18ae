import type { Line } from "../../transcript/events.ts";
import { HOLDS_POST } from "../../transcript/talk/retraction.ts";
import { dangles, type Sentence, sentencesOf } from "../../transcript/talk/sentences.ts";
import { assentOf, moodOf } from "../../transcript/talk/stance.ts";
import { termsOf } from "../../transcript/talk/terms.ts";
import type { Message } from "../types.ts";
import {
  ABOUT_THE_POST,
  ANSWER,
  ANY_MORE,
  ANY_OBJECTIONS,
  ELSEWHERE,
  NEXT_TOPIC,
  SPEAKS_UP,
} from "./objection-phrases.ts";
import { objects } from "./objects.ts";
import { isAbout, isTelling, type Subject, subjectOf } from "./subject.ts";

/** Within the first few lines, or the first minute of quick talk, "scratch that" can still mean the post. */
const NEAR = { lines: 8, ms: 60_000, linesAtMost: 20 };
/** After this many words about other things, a plain "no" or "wait" is about those. */
const MOVED_ON = { starting: 3, fully: 5 };

/** The first line that objects to the post, takes it back, changes it or asks to hold it. In doubt, it is one. */
export function findObjection(message: Message, later: readonly Line[]): Line | undefined {
  const subject = subjectOf(message);
  const start = later[0]?.at ?? 0;
  let lastOnTopic = Number.NEGATIVE_INFINITY;
  let otherTalk = 0;
  let previous: { speaker: string; said: Sentence[] } | undefined;
  let question: Sentence | undefined;
  return later.find((line, i) => {
    const lead = previous?.speaker === line.speaker ? unfinished(previous.said) : "";
    const said = sentencesOf(`${lead} ${line.text}`, subject.prefixes);
    const asked = question;
    // Several people may answer one question.
    const passes = asked && ANY_MORE.test(asked.plain) && said.length === 1 && ANSWER.test(said[0]?.plain ?? "");
    if (!passes) question = said.at(-1);
    previous = { speaker: line.speaker, said };
    if ([...said, { plain: said.map(({ plain }) => plain).join(" ") }].some(({ plain }) => HOLDS_POST.test(plain)))
      return true;

    const onTopic = isAbout(subject, said);
    if (onTopic) lastOnTopic = i;
    const near = i < NEAR.lines || (i < NEAR.linesAtMost && line.at - start <= NEAR.ms);
    if (!near && i - lastOnTopic > 2) return false;
    const inFocus = onTopic || otherTalk < MOVED_ON.fully;
    const straightAfter = near && otherTalk < MOVED_ON.starting;
    const terms = termsOf(said);
    otherTalk = onTopic
      ? 0
      : otherTalk +
        terms.length +
        (said.some(({ plain }) => ELSEWHERE.test(plain) || NEXT_TOPIC.test(plain)) ? MOVED_ON.starting : 0);
    if (
      inFocus &&
      asked &&
      ANY_OBJECTIONS.test(asked.plain) &&
      moodOf(asked) === "question" &&
      SPEAKS_UP.test(said[0]?.plain ?? "")
    )
      return true;
    const answersOther = asked !== undefined && asksAboutOther(subject, asked);
    return objects(subject, said, { onTopic, inFocus, straightAfter, near, answersOther });
  });
}

/** A question that a "no" or a "not sure" can answer without touching the post. */
function asksAboutOther(subject: Subject, asked: Sentence): boolean {
  if (moodOf(asked) !== "question" || ABOUT_THE_POST.test(asked.plain)) return false;
  const terms = termsOf([asked]);
  return (
    ANY_MORE.test(asked.plain) || (terms.length > 0 && !terms.some((term) => subject.mentions(term) && isTelling(term)))
  );
}

/** The start of a sentence that may go on in the speaker's next line: "can we hold", "off on that". */
function unfinished(said: readonly Sentence[]): string {
  const last = said.at(-1);
  if (!last || /[.?!]$/.test(last.words.at(-1) ?? "") || assentOf(said)) return "";
  return dangles(last) || last.words.length <= 4 ? last.words.join(" ") : "";
}
