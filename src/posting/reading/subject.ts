import { type Sentence, sentencesOf } from "../../transcript/talk/sentences.ts";
import { type Term, termsOf, ticketsIn } from "../../transcript/talk/terms.ts";
import { meaningSet } from "../../transcript/talk/vocabulary.ts";
import type { Message } from "../types.ts";
import { hearing } from "./heard.ts";
import { writtenSentences } from "./written.ts";

/** What a post is about, ready to be compared with speech. */
export interface Subject {
  sentences: Sentence[];
  terms: Term[];
  tickets: string[];
  prefixes: string[];
  mentions: (term: Term) => boolean;
}

const MAX_CHARACTERS = 8000;
/** Said all day long, so that sharing one with the post shows nothing. */
const COMMON = meaningSet(
  "move add done test run work look try change code next last first old keep remove ship bug service",
);
const POINTS_BACK = /\b(?:thing|decision|plan|idea|earlier|going back|we (?:said|decided|agreed))\b/;

export function subjectOf({ kind, target, body }: Message): Subject {
  const sentences = writtenSentences(body.slice(0, MAX_CHARACTERS));
  const all = [...sentences, ...(kind === "chat" ? [] : sentencesOf(target))];
  const tickets = ticketsIn(all);
  const prefixes = tickets.map((id) => id.replace(/(?<!\d)\d+$/, ""));
  // Talk of the API is not talk of API-412.
  const isPrefix = ({ word }: Term): boolean => prefixes.includes(`${word.toUpperCase()}-`);
  const heard = hearing(all);
  const terms = termsOf(all).filter((term) => !isPrefix(term));
  return { sentences, terms, tickets, prefixes, mentions: (term) => heard(term) && !isPrefix(term) };
}

export function isAbout(subject: Subject, said: readonly Sentence[]): boolean {
  const tickets = ticketsIn(said);
  if (tickets.length > 0 && subject.tickets.length > 0) return tickets.some((id) => subject.tickets.includes(id));
  const shared = subject.terms.filter(hearing(said));
  const telling = shared.filter(isTelling);
  if (new Set(shared.map(({ meaning }) => meaning)).size >= 2 && telling.length > 0) return true;
  const pointsBack = said.some(({ plain }) => POINTS_BACK.test(plain));
  return telling.some(({ kind }) => kind === "name" || kind === "date" || pointsBack);
}

export function isTelling({ meaning, kind }: Term): boolean {
  return kind !== "unit" && !COMMON.has(meaning);
}
