import type { Sentence } from "../../transcript/talk/sentences.ts";
import { moodOf } from "../../transcript/talk/stance.ts";
import { isFact, type Term, termsOf, ticketsIn } from "../../transcript/talk/terms.ts";
import { meaningSet } from "../../transcript/talk/vocabulary.ts";
import { contradicts } from "./contradicts.ts";
import { hearing } from "./heard.ts";
import { writtenSentences } from "./written.ts";

/** Only this much of each text is compared. */
const MAX_CHARACTERS = 8000;
const MAX_SENTENCES = 60;
const MIN_SHARE_TOLD = 0.66;
/** Words that one person writes and another leaves out. */
const OPTIONAL = meaningSet(
  "move service store storage support change work next after start run handle begin based every request",
);

/** Whether two texts tell the same news, however they are worded. The longer may tell other news too. */
export function sameNews(a: string, b: string): boolean {
  if (a.trim() === b.trim()) return a.trim() !== "";
  const [short = [], long = []] = [a, b]
    .map((text) => writtenSentences(text.slice(0, MAX_CHARACTERS)).slice(0, MAX_SENTENCES))
    .sort((x, y) => termsOf(x).length - termsOf(y).length || textOf(x).localeCompare(textOf(y)));
  if (textOf(short) === textOf(long)) return short.length > 0;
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
  if (shared < Math.min(2, theirs.length) || shared === 0 || shared < (shared + missing.length) * MIN_SHARE_TOLD)
    return false;
  const substituted = missing.some((term) =>
    extra.some((other) => (term.kind === other.kind && term.kind !== "word") || sameSlot(ours, term, theirs, other)),
  );
  return !substituted && !contradicts(short, passage, "post");
}

/** "The billing service" and "the search service": different words beside the same one are different subjects. */
function sameSlot(ours: readonly Term[], term: Term, theirs: readonly Term[], other: Term): boolean {
  if (isFact(term) !== isFact(other)) return false;
  const [i, j] = [ours.indexOf(term), theirs.indexOf(other)];
  const same = (step: number): boolean => ours[i + step]?.meaning === theirs[j + step]?.meaning;
  const adjoins = (step: number): boolean =>
    same(step) &&
    ours[i + step] !== undefined &&
    (ours[i + step]?.at ?? 0) - term.at === (theirs[j + step]?.at ?? 0) - other.at;
  return (same(-1) && same(1)) || adjoins(-1) || adjoins(1);
}
