import { prepareLaunch, sessionFiles } from "../src/agent/claude/launch.ts";
import { assemblePrompt } from "../src/agent/prompt.ts";
import type { Speech } from "../src/transcript/events.ts";
import type { Row } from "./measure.ts";
import { postsDecisions, shows, type Turn } from "./model.ts";
import { SEED } from "./recording.ts";
import { modelWrittenCall, type SpokenLine } from "./talk.ts";
import { COLLEAGUE, USER } from "./user.ts";
import { virtualCall } from "./virtual-call.ts";

const HOUR = 3_600_000;
const BATCH = 30_000;
const PLAIN_PROMPT = "Listen to the call and pass on its news. ".repeat(400).slice(0, 15_000);

export async function bytesRows(): Promise<Row[]> {
  const lines = modelWrittenCall(1, SEED);
  const [{ turns: ours, statuses }, theirs] = await Promise.all([liaison(lines), plainClaudeCode(lines)]);
  const last = lines.findLastIndex(({ text }) => text.length > 20) + 1;
  if (![ours, theirs].every((turns) => turns.some((turn) => shows(turn, last)))) throw new Error("Lines went unheard.");
  const first = (turns: Turn[]): number => (turns.find(({ tools }) => tools.length > 0)?.bytes ?? Number.NaN) / 1e3;
  const total = (turns: Turn[]): number => turns.reduce((sum, { bytes }) => sum + bytes, 0) / 1e6;
  const sent = statuses.filter((status) => status === "sent").length;
  if (sent === 0) throw new Error(`No post went out, so no hold was paid for: ${statuses}.`);
  return [
    {
      measure: "bytes in the first model request",
      baseline: "default tools, 15 kB prompt",
      unit: "kB",
      ours: first(ours),
      theirs: first(theirs),
      target: 0.28,
    },
    {
      measure: "bytes sent to the model in a one-hour call",
      baseline: "the same, woken every 30 s",
      unit: "MB",
      ours: total(ours),
      theirs: total(theirs),
      target: 0.3,
      note: `The hour takes ${ours.length} requests, with ${statuses.length} proposals, ${sent} posts sent and a summary; the baseline takes ${theirs.length}.`,
    },
  ];
}

async function liaison(lines: readonly SpokenLine[]): Promise<{ turns: Turn[]; statuses: string[] }> {
  let statuses: string[] = [];
  const turns = await virtualCall({
    prompt: ({ call }) => assemblePrompt(call.profile, USER),
    args: (launch) => prepareLaunch(launch, "interactive"),
    helped: true,
    script: postsDecisions(lines),
    async play({ call, summariser }, advanceTo): Promise<void> {
      for (const line of lines) {
        await advanceTo(line.at);
        call.take(speech(line));
      }
      await advanceTo(HOUR);
      call.stop();
      void summariser.ask("final");
      await advanceTo(HOUR);
      statuses = call.ledger.posts.map(({ status }) => status);
    },
  });
  return { turns, statuses };
}

/** It has none of our tools, and its model never posts or sums up, so it pays only for listening. */
function plainClaudeCode(lines: readonly SpokenLine[]): Promise<Turn[]> {
  return virtualCall({
    prompt: () => PLAIN_PROMPT,
    args(launch): string[] {
      // Only for the settings file, whose hooks do the waking.
      prepareLaunch(launch, "interactive");
      const { folder, promptFile, model, effort } = launch;
      const files = ["--settings", sessionFiles(folder).settings, "--append-system-prompt-file", promptFile];
      return [...files, "--model", model, "--effort", effort];
    },
    helped: false,
    async play({ call }, advanceTo): Promise<void> {
      await advanceTo(0);
      for (let from = 0; from < HOUR; from += BATCH) {
        for (const line of lines) if (line.at >= from && line.at < from + BATCH) call.hearing.take(speech(line));
        call.turns.waker.wakeNow();
        await advanceTo(from + BATCH);
      }
    },
  });
}

function speech({ at, speaker, text }: SpokenLine): Speech {
  return { type: "speech", at, speaker: USER.startsWith(speaker) ? USER : COLLEAGUE, text };
}
