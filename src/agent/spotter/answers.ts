import type { Line } from "../../transcript/events.ts";
import { agreesTo } from "../../transcript/talk/agreement.ts";
import { anyOf, NO, OPENERS } from "../../transcript/talk/phrases.ts";
import { RETRACTION } from "../../transcript/talk/retraction.ts";
import type { Said } from "../../transcript/talk/sentences.ts";
import { assentOf, hasReservation, moodOf } from "../../transcript/talk/stance.ts";
import { meaningsOf, termsOf } from "../../transcript/talk/terms.ts";
import type { Motion, News } from "./news.ts";
import { CLEARLY_NEWS, SPELLED_OUT } from "./weight.ts";

/** A motion that gets no yes within this much talk has lapsed. */
export const MOTION_LASTS = { lines: 6, ms: 90_000, terms: 24 };

const REFUSAL = anyOf(`^(?:(?:hmm|oh|well|yeah) )?(?:${NO}|nope|nah)|lets not|rather not`);
/** Nobody says these about which file to open. */
const SOLEMN = anyOf(
  "agreed?|decided|settled|that is the (?:plan|decision)|lock (?:it|that) in|no objections?|seconded|approved|on board|official",
);
/** The usual answer to "let's open that file". */
const CASUAL = anyOf("^sure$");
const ADOPTS = anyOf("do (?:it|that)|go (?:for it|with that)");
const ENDORSES = anyOf(
  ADOPTS.source,
  "(?:good|right) call|works for me|fine by me|i am (?:fine|good|happy) with|sounds like a plan|ship it|^deal",
);
const YES_BUT = new RegExp(
  `^${OPENERS}(?:yes )?(?:(?:i )?agreed?|sounds good|works for me|fine by me|lets do (?:it|that))(?![^ ])`,
);
const CONCEDES = anyOf(`^${OPENERS}(?:that is )?(?:fair|true|(?:a )?good point|you are right)`);

/** A motion that waits for its answer. */
export interface Open extends Motion {
  /** Another speaker's bare "yeah". */
  nod?: Line;
  /** Something else has been said since, so a bare "yes" could be about that. */
  discussed: boolean;
  /** How many words of substance have been said since. */
  since: number;
}

/** What this line does to the open motion: seals it, ends it or leaves it open. */
export function answered(open: Open, line: Line, said: readonly Said[]): { open?: Open; news?: News } {
  const says = (phrases: RegExp): boolean => said.some(({ plain }) => phrases.test(plain));
  const assent = assentOf(said);
  if ((says(RETRACTION) || says(REFUSAL)) && assent !== "plain") return {};
  const last = open.said.lines.at(-1) ?? line;
  const waited = line.at - (last.until ?? last.at);
  const lapsed = line.n - last.n > MOTION_LASTS.lines || waited > MOTION_LASTS.ms || open.since > MOTION_LASTS.terms;
  const other = line.speaker !== open.said.speaker;
  if (!other && open.discussed && says(CONCEDES)) return {};
  const terms = termsOf(said);

  const emphatic =
    says(SOLEMN) || (open.needs !== "endorsement" && says(ENDORSES) && termsOf([open.said]).length >= SPELLED_OUT);
  const weight = open.weight + Number(open.weight > 0 && emphatic) - Number(assent === "nod" && says(CASUAL));
  const meant = { any: true, endorsement: says(SOLEMN) || says(ENDORSES), adoption: says(ADOPTS) }[open.needs];
  const sealed = (sure: boolean): { news?: News } =>
    meant && weight >= CLEARLY_NEWS - 1
      ? { news: decision(open, [open.nod, line], sure && weight >= CLEARLY_NEWS) }
      : {};
  const agrees = agreesTo([open.said], said) || (open.announced && assent === "nod" && terms.length <= 1);
  if (other && !lapsed && agrees && (!open.discussed || assent === "plain"))
    return sealed(emphatic || !(open.vague || open.needs === "endorsement"));
  // "Yeah." "Okay, that's decided."
  if (open.nod && assent === "plain" && says(SOLEMN)) return sealed(true);

  const still = { ...open, since: open.since + terms.length };
  if (other && hasReservation(said)) {
    if (lapsed) return {};
    // Whether the "but" matters is for the user to say.
    if (YES_BUT.test(said[0]?.plain ?? "")) return sealed(false);
    return { open: { ...still, nod: undefined, announced: false, discussed: true } };
  }
  // A nod or an announcement has had its chance to get a plain yes.
  if (open.nod || (open.announced && (lapsed || line.n - last.n >= 2))) return { news: unanswered(open) };
  if (lapsed || (open.needs !== "any" && terms.length > 0 && other)) return {};
  if (other && !open.discussed && open.needs === "any" && terms.length <= 2 && assent === "nod")
    return { open: { ...still, nod: line } };
  // Once the proposer has asked about something else, even "sounds good" answers that.
  const proposed = meaningsOf([open.said]);
  const unrelated = terms.length > 0 && !terms.some(({ meaning }) => proposed.has(meaning));
  if (!other && unrelated && (open.needs !== "any" || said.some((each) => moodOf(each) === "question"))) return {};
  return { open: { ...still, discussed: open.discussed || (other && terms.length > 0) } };
}

/** What a motion is worth when no plain yes is coming: a draft, if it got a nod or was told as already decided. */
export function unanswered(open: Open): News | undefined {
  const stands = (open.nod !== undefined || open.announced) && open.weight >= CLEARLY_NEWS - 1;
  return stands ? decision(open, [open.nod], false) : undefined;
}

/** "Agreed, we're shutting it down on Friday": the yes to what the other said, and the decision, in one line. */
export function summedUp(motion: Motion, said: readonly Said[], previous: Said | undefined): News | undefined {
  if (!previous || previous.speaker === motion.said.speaker || motion.needs !== "any") return undefined;
  if (motion.weight < CLEARLY_NEWS || assentOf(said) !== "plain" || !YES_BUT.test(said[0]?.plain ?? ""))
    return undefined;
  return moodOf(motion.said) === "question" ? undefined : decision(motion, previous.lines, !motion.vague);
}

function decision({ said, body, vague, subject }: Motion, others: readonly (Line | undefined)[], sure: boolean): News {
  const lines = new Set([...(subject?.lines ?? []), ...said.lines, ...others.filter((line) => line !== undefined)]);
  return {
    kind: "decision",
    body,
    lines: [...lines].sort((a, b) => a.n - b.n),
    sure: sure && (!vague || subject !== undefined),
  };
}
