import type { Sentence } from "../../transcript/talk/sentences.ts";
import { moodOf } from "../../transcript/talk/stance.ts";
import { termsOf, ticketsIn } from "../../transcript/talk/terms.ts";
import { meaningOf, meaningSet } from "../../transcript/talk/vocabulary.ts";
import { contradicts } from "./contradicts.ts";
import { hearing } from "./heard.ts";
import { sameSlot, sharesNeighbour } from "./slots.ts";
import { writtenSentences } from "./written.ts";

/** Only this much of each text is compared. */
const MAX_CHARACTERS = 8000;
const MAX_SENTENCES = 60;
const MIN_SHARE_TOLD = 0.7;
/** Words that one person writes and another leaves out. */
const OPTIONAL = meaningSet(
  "move keep service store storage support change work next after start run handle begin based every request",
);

/** Whether two texts tell the same news, however they are worded. The longer may tell other news too. */
export function sameNews(a: string, b: string): boolean {
  if (a.trim() === b.trim()) return a.trim() !== "";
  const [short = [], long = []] = [a, b]
    .map((text) => writtenSentences(text.slice(0, MAX_CHARACTERS)).slice(0, MAX_SENTENCES))
    .sort((x, y) => termsOf(x).length - termsOf(y).length || textOf(x).localeCompare(textOf(y)));
  if (textOf(short) === textOf(long)) return short.length > 0;
  if (differInOneNoun(textOf(short), textOf(long))) return false;
  // Words gathered from all over a long message would match nearly anything, so a passage has to tell it.
  const width = short.length + 1;
  const told = long.filter((each) => moodOf(each) !== "question" || short.some((own) => moodOf(own) === "question"));
  const inShort = hearing(short);
  return told.slice(0, Math.max(1, told.length - width + 1)).some((_, start) => {
    const passage = told.slice(start, start + width).filter((each) => {
      const terms = termsOf([each]);
      const shared = terms.filter(inShort).length;
      return shared >= 2 || shared * 2 > terms.length || told.length <= short.length;
    });
    return tells(short, passage);
  });
}

function textOf(sentences: readonly Sentence[]): string {
  return sentences.map(({ plain }) => plain).join(" ");
}

function tells(short: readonly Sentence[], passage: readonly Sentence[]): boolean {
  const [ours, theirs] = [termsOf(short), termsOf(passage)];
  const [inShort, inPassage] = [hearing(short), hearing(passage)];
  const [ourTickets, theirTickets] = [ticketsIn(short), ticketsIn(passage)];
  if (theirTickets.length > 0 && ourTickets.some((id) => !theirTickets.includes(id))) return false;
  if (short.every((each) => moodOf(each) === "question") !== passage.every((each) => moodOf(each) === "question"))
    return false;

  const missing = ours.filter((term) => !inPassage(term) && !OPTIONAL.has(term.meaning));
  const extra = theirs.filter((term) => !inShort(term) && !OPTIONAL.has(term.meaning));
  const shared = ours.filter(inPassage).length;
  // An id is two terms, and alone it tells nothing.
  if (
    shared < Math.min(2, theirs.length) ||
    (shared <= 2 && ourTickets.length > 0 && theirTickets.length > 0) ||
    shared === 0 ||
    shared < (shared + missing.length) * MIN_SHARE_TOLD
  )
    return false;
  const substituted = missing.some((term) =>
    extra.some((other) => {
      const [a, b] = [
        { terms: ours, term },
        { terms: theirs, term: other },
      ];
      return (term.kind === other.kind && term.kind !== "word") || sameSlot(a, b) || sharesNeighbour(a, b);
    }),
  );
  return !substituted && !contradicts(short, passage, "post");
}

/** One sentence frame filled in twice. Even a word that is elsewhere mere framing ("the status page") tells them apart. */
function differInOneNoun(a: string, b: string): boolean {
  const [ours, theirs] = [a.split(" "), b.split(" ")];
  const differing = [...ours.keys()].filter((i) => meaningOf(ours[i] ?? "") !== meaningOf(theirs[i] ?? ""));
  return (
    ours.length === theirs.length && differing.length === 1 && /^(?:the|our)$/.test(ours[(differing[0] ?? 0) - 1] ?? "")
  );
}
