import { setTimeout as pause } from "node:timers/promises";
import { PAUSE } from "../src/agent/waker.ts";
import { GENERATIONS } from "../test/support/tuple/index.ts";
import { withLiveCall } from "./live-call.ts";
import { looseWaits } from "./loose-wait.ts";
import { figure, mean, type Row } from "./measure.ts";
import { postsDecisions, type Turn } from "./model.ts";
import { SEED } from "./recording.ts";
import { modelWrittenCall, type SpokenLine } from "./talk.ts";

const DECISIONS = 5;
/** A wake cannot begin while the last turn is going, so a model that answered at once would flatter us. */
const THINKING = 2000;
const PROMPT = 3;
const BATCH = { baseline: "a fixed 30 s batch", unit: "s", theirs: 15, target: 0.27 };

/** Every generation of Tuple has a call of its own at the same time, and the worst is the figure. */
export async function decisionRows(): Promise<Row[]> {
  const delays = await Promise.all(GENERATIONS.map((generation, index) => delaysOn(generation, SEED + index)));
  const each = GENERATIONS.map((generation, index) => `${figure(mean(delays[index] ?? []), "s")} (${generation})`);
  const slowest = figure(Math.max(...delays.flat()), "s");
  const ours = Math.max(...delays.map(mean));
  const waits = await looseWaits();
  const prompt = waits.filter((wait) => wait <= PROMPT).length;
  return [
    {
      measure: "a decision is spoken → the model sees it",
      ...BATCH,
      ours,
      note: `A decision reaches the model in ${each.join(", ")} on average; the slowest took ${slowest}.`,
    },
    {
      measure: "the same, loosely worded",
      ...BATCH,
      // The first row, less its wait for a pause, is the way from Tuple to us and from a wake to the model.
      ours: mean(waits) + ours - PAUSE / 1000,
      note: `Of ${waits.length} loosely worded decisions, ${prompt} wake the model within ${PROMPT} s; the rest wait for a batch.`,
    },
  ];
}

/** Seconds from each agreement's record to the first request that holds it, while the talk goes on. */
function delaysOn(generation: string, seed: number): Promise<number[]> {
  const lines = excerpts(modelWrittenCall(1, seed));
  const answer = postsDecisions(lines);
  const script = (turn: Turn): unknown => pause(THINKING, answer(turn));
  return withLiveCall({ generation, script }, async (call) => {
    const spoken = new Map<number, number>();
    await pause(THINKING);
    const start = Date.now();
    for (const [index, { at, speaker, text, news }] of lines.entries()) {
      await pause(Math.max(0, start + at - Date.now()));
      if (news) spoken.set(index + 1, Date.now());
      call.tuple.say(speaker, text);
    }
    return Promise.all([...spoken].map(async ([line, at]) => ((await call.modelSees(line)).at - at) / 1000));
  });
}

/** Each decision and the line after it, at the call's own pace, with the talk between them cut. */
function excerpts(call: readonly SpokenLine[]): SpokenLine[] {
  const agreements = call.flatMap(({ news }, index) => (news ? [index] : [])).slice(0, DECISIONS);
  const kept = agreements.flatMap((index) => [index - 1, index, index + 1]);
  let at = 0;
  return kept.map((index, place) => {
    const line = call[index] as SpokenLine;
    if (place > 0) at += line.at - (call[index - 1]?.at ?? 0);
    return { ...line, at };
  });
}
