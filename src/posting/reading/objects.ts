import { RETRACTION } from "../../transcript/talk/retraction.ts";
import type { Sentence } from "../../transcript/talk/sentences.ts";
import { assentOf, moodOf } from "../../transcript/talk/stance.ts";
import { type Term, termsOf, ticketsIn } from "../../transcript/talk/terms.ts";
import { meaningSet } from "../../transcript/talk/vocabulary.ts";
import { contradicts } from "./contradicts.ts";
import * as phrases from "./objection-phrases.ts";
import { polaritiesOf } from "./polarity.ts";
import { isTelling, type Subject } from "./subject.ts";

/** Where a line stands in relation to the post. */
export interface Place {
  /** It names the post's subject. */
  onTopic: boolean;
  /** Little else has been talked about since the post's subject last came up. */
  inFocus: boolean;
  /** Next to nothing else has been talked about. */
  straightAfter: boolean;
  /** It comes soon after the post's evidence. */
  near: boolean;
  /** It follows a question about something else. */
  answersOther: boolean;
}

const MAX_SENTENCES = 40;
const BRIEF = 6;
const SETBACKS = meaningSet("fail reopen open revert remove delay block wrong");

/** Whether one line goes against the post. The less the talk has moved on, the less it takes. */
export function objects(subject: Subject, said: readonly Sentence[], place: Place): boolean {
  const tickets = ticketsIn(said);
  if (
    tickets.length > 0 &&
    subject.tickets.length > 0 &&
    !place.onTopic &&
    !said.some((each) => /\b(?:meant?|sorry|wait|actually)\b/.test(each.plain))
  )
    return false;
  const plain = said.map((each) => each.plain).join(" ");
  const says = (pattern: RegExp): boolean => pattern.test(plain) || said.some((each) => pattern.test(each.plain));
  const terms = termsOf(said);
  const fresh = terms.filter(
    (term) => !subject.mentions(term) && !subject.prefixes.includes(`${term.word.toUpperCase()}-`),
  );
  const touches = terms.some((term) => subject.mentions(term) && isTelling(term));
  if (says(phrases.UNMISTAKABLE)) return true;
  if (!touches && (says(phrases.ELSEWHERE) || (place.answersOther && says(phrases.ANSWER)))) return false;
  if (says(RETRACTION) || says(phrases.SECOND_THOUGHTS)) return true;
  if (place.straightAfter && said.some((each) => phrases.CHALLENGE.test(each.plain) && moodOf(each) === "question"))
    return true;
  if (phrases.BARE_NO.test(plain)) return place.inFocus || /\b(?:wait|hold|stop|hang)\b/.test(plain);

  // "We won't support v1" agrees with a post that drops it.
  const postIsAgainst = subject.sentences.flatMap(polaritiesOf).some(({ denied }) => denied.length > 0);
  const turns = says(phrases.DOUBT) || says(phrases.CHANGE) || (!postIsAgainst && says(phrases.REFUSAL));
  const related = said.filter((each) => termsOf([each]).some(subject.mentions)).slice(0, MAX_SENTENCES);
  if ((place.onTopic || place.straightAfter || turns) && contradicts(subject.sentences, related, "speech")) return true;
  const proposes = said.some((each) => moodOf(each) === "commitment") || says(phrases.COUNTER);
  if (
    offersAnother(subject, fresh, { turns, proposes, touches }) &&
    (place.inFocus || (place.near && (turns || says(phrases.COUNTER))))
  )
    return true;

  // The line that the post came from may itself say "actually" or "instead".
  const restates = fresh.length * 2 < terms.length && !fresh.some(({ meaning }) => SETBACKS.has(meaning));
  const worries = says(phrases.WORRY);
  if ((restates && !worries) || assentOf(said) === "plain") return false;
  if (place.onTopic) return turns || worries;
  const pointsBack = touches || terms.length === 0 || says(phrases.POINTS_BACK);
  const uneasy = phrases.UNEASE.test(plain.replace(phrases.AT_EASE, "")) && !(postIsAgainst && touches);
  if (place.straightAfter && pointsBack && uneasy && terms.length <= BRIEF) return true;
  if (says(phrases.NEW_CHOICE)) return place.inFocus || fresh.length <= 3;
  return (
    place.inFocus &&
    (says(phrases.BALKS) ||
      says(phrases.FAULTS_IT) ||
      (turns && (touches || terms.length <= 1)) ||
      (worries && (touches || terms.length === 0)))
  );
}

/** "Make it Tuesday": another date, number or name for the post's own, with little else said. */
function offersAnother(
  subject: Subject,
  fresh: readonly Term[],
  line: { turns: boolean; proposes: boolean; touches: boolean },
): boolean {
  const rivals = fresh.filter(
    ({ kind, word }) => kind !== "word" && word !== "yesterday" && subject.terms.some((term) => term.kind === kind),
  );
  const rest = fresh.filter(({ kind }) => kind === "word").length;
  if (rivals.length === 0) return false;
  if (line.turns) return rest <= 1 || (line.touches && rivals.some(({ kind }) => kind !== "name"));
  return line.proposes && rest === 0;
}
