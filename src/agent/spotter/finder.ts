import type { Line } from "../../transcript/events.ts";
import { agreesTo } from "../../transcript/talk/agreement.ts";
import { anyOf } from "../../transcript/talk/phrases.ts";
import { HOLDS_POST, RETRACTION } from "../../transcript/talk/retraction.ts";
import { addLine, dangles, type Said } from "../../transcript/talk/sentences.ts";
import { assentOf, hasReservation, moodOf } from "../../transcript/talk/stance.ts";
import { meaningsOf, termsOf } from "../../transcript/talk/terms.ts";
import { choiceIn } from "./choices.ts";
import { motionIn } from "./motions.ts";
import type { Known, Motion, News } from "./news.ts";
import { updateIn } from "./updates.ts";
import { CLEARLY_NEWS } from "./weight.ts";
import { written } from "./wording.ts";

/** A motion that gets no yes within this much talk has lapsed. */
export const MOTION_LASTS = { lines: 6, ms: 90_000, terms: 24 };
const SENTENCES_KEPT = 12;
const CONTEXT_WORDS = 16;

const REFUSAL = anyOf(
  "^(?:(?:hmm|oh|well|yeah) )?(?:no|nope|nah)(?! (?:problem|worries|objections?|yeah|agreed|totally))|lets not|rather not",
);
/** Nobody says these about which file to open. */
const SOLEMN = anyOf("agreed|i agree|decided|settled|that is the plan|lock (?:it|that) in|no objections?|seconded");

/** The usual answer to "let's open that file". */
const CASUAL = anyOf("^sure$");
const ENDORSES = anyOf("do (?:it|that)|go for it|(?:good|right) call|works for me|fine by me");

export interface Finding {
  /** News that this line completes. */
  news: News[];
  /** The sentences that end on this line. */
  said: Said[];
  /** An action that this line puts forward. */
  motion: Motion | undefined;
}

interface Open extends Motion {
  /** The sentence before it, which may say what "it" is. */
  context: Said | undefined;
  /** Another speaker's bare "yeah". */
  nod?: Line;
  /** Something else has been said since, so a bare "yes" could be about that. */
  discussed: boolean;
  /** How many words of substance have been said since. */
  since: number;
}

/** Follows a call line by line, and finds the news in it. It remembers only the last few sentences. */
export function createFinder(known: () => Known): (line: Line) => Finding {
  let recent: Said[] = [];
  let open: Open | undefined;
  return (line) => {
    const knowledge = known();
    recent = recent.slice(-SENTENCES_KEPT);
    addLine(recent, line, knowledge.prefixes);
    const said = recent.filter(({ lines }) => lines.at(-1) === line);
    // A motion whose sentence ran on into this line is read again, whole.
    if (open && said[0]?.lines.includes(open.said.lines[0] ?? line)) open = undefined;
    const answer = open && answered(open, line, said);
    open = answer?.open;
    const finding: Finding = { news: answer?.news ? [answer.news] : [], said, motion: undefined };
    const first = recent.length - said.length;
    for (const [i, sentence] of said.entries()) {
      if (i === said.length - 1 && dangles(sentence)) break;
      const before = recent.slice(Math.max(0, first + i - 5), first + i);
      const update =
        updateIn(sentence, { before, next: said[i + 1] }, knowledge) ??
        (answer?.news ? undefined : choiceIn(sentence, before, knowledge));
      if (update) finding.news.push(update);
      const motion = update || answer?.news?.lines.includes(line) ? undefined : motionIn(sentence, knowledge);
      if (!motion || (open && addsTo(open, motion))) continue;
      if (open && open.weight >= CLEARLY_NEWS - 1 && (open.nod || open.announced))
        finding.news.push(decision(open, open.nod, false));
      open = { ...motion, context: before.at(-1), discussed: false, since: 0 };
      finding.motion = motion;
    }
    if (open && takesBack(open, said)) open = undefined;
    if (said.some(({ plain }) => HOLDS_POST.test(plain)))
      finding.news = finding.news.map((each) => ({ ...each, sure: false }));
    return finding;
  };
}

/** What this line does to the open motion: seals it, ends it or leaves it open. */
function answered(open: Open, line: Line, said: readonly Said[]): { open?: Open; news?: News } {
  const says = (phrases: RegExp): boolean => said.some(({ plain }) => phrases.test(plain));
  const assent = assentOf(said);
  if ((says(RETRACTION) || says(REFUSAL)) && assent !== "plain") return {};
  const last = open.said.lines.at(-1) ?? line;
  const waited = line.at - (last.until ?? last.at);
  const lapsed = line.n - last.n > MOTION_LASTS.lines || waited > MOTION_LASTS.ms || open.since > MOTION_LASTS.terms;
  const other = line.speaker !== open.said.speaker;
  const weight =
    open.weight + Number(other && open.weight > 0 && says(SOLEMN)) - Number(assent === "nod" && says(CASUAL));
  const worthwhile = weight >= CLEARLY_NEWS - 1;
  const agrees = agreesTo([open.said], said) || (open.announced && assent === "nod" && termsOf(said).length === 0);
  if (other && !lapsed && agrees && (!open.discussed || assent === "plain")) {
    const meant = !open.implied || says(SOLEMN) || says(ENDORSES);
    return worthwhile && meant ? { news: decision(open, line, weight >= CLEARLY_NEWS) } : {};
  }

  const terms = termsOf(said);
  const still = { ...open, since: open.since + terms.length };
  if (other && hasReservation(said))
    return lapsed ? {} : { open: { ...still, nod: undefined, announced: false, discussed: true } };
  // A nod or an announcement has had its chance to get a plain yes.
  if (open.nod || (open.announced && (lapsed || line.n - last.n >= 2)))
    return worthwhile ? { news: decision(open, open.nod, false) } : {};
  if (lapsed || (open.implied && terms.length > 0)) return {};
  if (other && !open.discussed && !open.implied && terms.length <= 2 && assent === "nod")
    return { open: { ...still, nod: line } };
  // Once the proposer has asked about something else, even "sounds good" answers that.
  const proposed = meaningsOf([open.said]);
  const unrelated = terms.length > 0 && !terms.some(({ meaning }) => proposed.has(meaning));
  if (!other && unrelated && said.some((each) => moodOf(each) === "question")) return {};
  return { open: { ...still, discussed: open.discussed || (other && terms.length > 0) } };
}

/** "Let's move to Redis. I'll write the script." is one motion, with the first sentence as its news. */
function addsTo(open: Open, motion: Motion): boolean {
  if (motion.implied && !open.implied && open.weight >= CLEARLY_NEWS - 1) return true;
  const gap = (motion.said.lines[0]?.n ?? 0) - (open.said.lines.at(-1)?.n ?? 0);
  const aside = gap === 0 || motion.body.startsWith("We'll");
  return (
    motion.said.speaker === open.said.speaker && aside && motion.weight < open.weight && motion.weight < CLEARLY_NEWS
  );
}

/** The speaker drops the motion in the same breath. */
function takesBack(open: Open, said: readonly Said[]): boolean {
  const at = said.indexOf(open.said);
  return at >= 0 && said.slice(at + 1).some(({ plain }) => RETRACTION.test(plain));
}

function decision({ said, body, vague, context }: Open, reply: Line | undefined, sure: boolean): News {
  const subject =
    vague &&
    context &&
    moodOf(context) === "statement" &&
    context.words.length <= CONTEXT_WORDS &&
    termsOf([context]).length >= 2
      ? context
      : undefined;
  return {
    kind: "decision",
    body: subject ? `${written(subject)} ${body}` : body,
    lines: [...new Set([...(subject?.lines ?? []), ...said.lines, ...(reply ? [reply] : [])])],
    sure: sure && !vague,
  };
}
