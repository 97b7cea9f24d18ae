import type { Line } from "../../transcript/events.ts";
import { HOLDS_POST, RETRACTION } from "../../transcript/talk/retraction.ts";
import { addLine, dangles, type Said } from "../../transcript/talk/sentences.ts";
import { isTentative } from "../../transcript/talk/stance.ts";
import { answered, type Open, summedUp, unanswered } from "./answers.ts";
import { choiceIn } from "./choices.ts";
import { motionIn } from "./motions.ts";
import type { Known, Motion, News } from "./news.ts";
import { statusIn } from "./status.ts";
import { ticketNewsIn } from "./tickets.ts";
import { CLEARLY_NEWS } from "./weight.ts";

const SENTENCES_KEPT = 12;
const SENTENCES_READ_BACK = 5;

export interface Finding {
  /** News that this line completes. */
  news: News[];
  /** The sentences that end on this line. */
  said: Said[];
  /** An action that this line puts forward. */
  motion: Motion | undefined;
}

export interface Finder {
  hear(line: Line): Finding;
  /** The news that was still waiting for a firmer answer when the call ended. */
  finish(): News[];
}

/** Follows a call line by line, and finds the news in it. It remembers only the last few sentences. */
export function createFinder(known: () => Known): Finder {
  let recent: Said[] = [];
  let open: Open | undefined;

  function finish(): News[] {
    const news = open && unanswered(open);
    open = undefined;
    return news ? [news] : [];
  }

  function hear(line: Line): Finding {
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
      const before = recent.slice(Math.max(0, first + i - SENTENCES_READ_BACK), first + i);
      const report =
        reportIn(sentence, before, said.slice(i + 1, i + 3), knowledge) ??
        (answer?.news ? undefined : choiceIn(sentence, before, knowledge));
      if (report) finding.news.push(report);
      const sealed = finding.news.some(({ kind, lines }) => kind === "decision" && lines.includes(line));
      const motion = report || sealed ? undefined : motionIn(sentence, before, knowledge);
      if (!motion || (open && addsTo(open, motion))) continue;
      finding.news.push(...finish());
      finding.motion = motion;
      const summary = summedUp(motion, said, recent[first - 1]);
      if (summary) finding.news.push(summary);
      else open = { ...motion, discussed: false, since: 0 };
    }
    if (open && takesBack(open, said)) open = undefined;
    if (finding.news.length > 0 && said.some(({ plain }) => HOLDS_POST.test(plain)))
      finding.news = finding.news.map((each) => ({ ...each, sure: false }));
    return finding;
  }

  return { hear, finish };
}

/** A ticket's new state or a project's health. */
function reportIn(said: Said, before: readonly Said[], after: readonly Said[], known: Known): News | undefined {
  if (isTentative(said)) return undefined;
  const news = ticketNewsIn(said, before, after) ?? statusIn(said, before.at(-1), known);
  return news && after.some(({ plain }) => RETRACTION.test(plain)) ? { ...news, sure: false } : news;
}

/** "Let's move to Redis. I'll write the script." is one motion, with the first sentence as its news. */
function addsTo(open: Open, motion: Motion): boolean {
  if (motion.needs !== "any" && open.needs === "any" && open.weight >= CLEARLY_NEWS - 1) return true;
  const gap = (motion.said.lines[0]?.n ?? 0) - (open.said.lines.at(-1)?.n ?? 0);
  const aside = gap === 0 || motion.body.startsWith("We'll");
  const lesser =
    motion.weight < CLEARLY_NEWS
      ? motion.weight < open.weight
      : motion.vague && !open.vague && open.weight >= CLEARLY_NEWS;
  return motion.said.speaker === open.said.speaker && aside && lesser;
}

/** The speaker drops the motion in the same breath. */
function takesBack(open: Open, said: readonly Said[]): boolean {
  const at = said.indexOf(open.said);
  return at >= 0 && said.slice(at + 1).some(({ plain }) => RETRACTION.test(plain));
}
