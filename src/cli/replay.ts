import { existsSync } from "node:fs";
import { Command, Option } from "commander";
import { LiaisonError, messageOf } from "../base/errors.ts";
import { plural } from "../call/describe.ts";
import { type Replay, replay } from "../call/replay.ts";
import type { CallEvent } from "../transcript/events.ts";
import { readTranscript } from "../transcript/read.ts";
import { profileFor } from "./context-flag.ts";
import { colour, note, print, printJson } from "./output.ts";
import { examples, runCommand } from "./parse.ts";
import { postView } from "./post-view.ts";
import { keepHeapSmall } from "./small-heap.ts";

interface Flags {
  context?: string;
  agent: "builtin" | "claude";
  json?: true;
}

const BAR = 30;

export async function main(args: string[]): Promise<void> {
  const command = new Command("liaison replay")
    .description("Show what would have been posted from a recorded call. Nothing reaches a real destination.")
    .argument("<call>", "a transcript, a Tuple call's folder or id, or - for standard input")
    .option("--context <file>", "the context.md to use (default: yours, if you have one)")
    .addOption(
      new Option("--agent <agent>", "who listens: our rules, or Claude, which is sent the transcript")
        .choices(["builtin", "claude"])
        .default("builtin"),
    )
    .option("--json", "print {gate, posts}")
    .addHelpText(
      "after",
      examples(
        "liaison replay call.vtt",
        "liaison replay call.txt --context team.md --json",
        "liaison replay 7f3c2a10-5b1e-4c9d-a2f4-0e6d8b7c9a11 --agent claude",
      ),
    )
    .action(run);
  await runCommand(command, args);
}

async function run(source: string, { context, agent, json }: Flags): Promise<void> {
  keepHeapSmall();
  const profile = await profileFor(context);
  const events = await eventsOf(source);
  const onProgress = agent === "claude" && process.stderr.isTTY ? progressBar() : undefined;
  const result = await replay(events, { profile, agent, env: process.env, onProgress }).finally(() => {
    if (onProgress) process.stderr.write("\r\x1b[K");
  });

  const how = agent === "builtin" ? "the built-in spotter: no model was used" : `Claude (${profile.settings.model})`;
  (json ? note : print)(`Replayed ${plural(result.lines, "line")} with ${how}.`);
  if (json) return printJson(contractOf(result));
  explain(result);
  if (profile.routes.length === 0 && result.posts.length > 0) {
    note("There is no routing map, so only targets named on the call could go by themselves. Give one with --context.");
  }
}

async function eventsOf(source: string): Promise<CallEvent[]> {
  if (source === "-" || existsSync(source) || !/^\w[\w@:-]*$/.test(source)) return readTranscript(source);
  const { readPastCall } = await import("../tuple/past-call.ts");
  return readPastCall(source, { env: process.env }).catch((error) => {
    throw new LiaisonError("no_transcript", `There is no file or folder ${source}. As a call id: ${messageOf(error)}`);
  });
}

function contractOf({ gate, posts }: Replay): object {
  return {
    gate: { verdict: gate.verdict, category: gate.category, line: gate.line },
    posts: posts.map(({ id, kind, target, body, status, evidence }) => ({ id, kind, target, body, status, evidence })),
  };
}

function explain({ gate, posts }: Replay): void {
  for (const post of posts) print(`\n${postView(post)}`);
  if (posts.length === 0) print("\nNothing would have been posted.");

  const paint = { clear: colour.green, caution: colour.yellow, silent: colour.red }[gate.verdict];
  const where = gate.line === null ? "" : ` from line ${gate.line}`;
  print(`\nPrivacy gate: ${paint(gate.verdict)}${where}${gate.reason ? ` (${gate.reason})` : ""}.`);
  const counts = new Map<string, number>();
  for (const { status } of posts) counts.set(status, (counts.get(status) ?? 0) + 1);
  const tally = [...counts].map(([status, count]) => `${count} ${status}`).join(", ");
  if (tally) print(`Posts: ${tally}. A replay sends to a local outbox only.`);
}

function progressBar(): (done: number) => void {
  let shown = -1;
  return (done): void => {
    const percent = Math.floor(done * 100);
    if (percent === shown) return;
    shown = percent;
    process.stderr.write(`\r${"█".repeat(Math.round(done * BAR)).padEnd(BAR, "░")} ${percent}%`);
  };
}
