import { spawn } from "node:child_process";
import { setTimeout as pause } from "node:timers/promises";
import { cleanEnv } from "../test/support/machine.ts";
import { GENERATIONS } from "../test/support/tuple/index.ts";
import { startSlack } from "../test/support/vendors/slack.ts";
import { withLiveCall } from "./live-call.ts";
import { figure, type Row } from "./measure.ts";
import { postsDecisions } from "./model.ts";
import { SEED } from "./recording.ts";
import { modelWrittenCall } from "./talk.ts";
import { createProbe } from "./usage.ts";

const SETTLE = 5000;
const REST = 45_000;

interface Rest {
  generation: string;
  memory: number;
  peak: number;
  /** Percent of a core. */
  cpu: number;
  /** Of Tuple's CLI, a minute. */
  starts: number;
}

/** Every generation of Tuple rests at the same time, and the worst is the figure. */
export async function restRows(): Promise<Row[]> {
  const probe = createProbe();
  const [program = "", ...args] = probe.node;
  const idle = spawn(program, [...args, "-e", "process.stdin.resume()"], { env: cleanEnv() });
  try {
    const rests = await Promise.all(GENERATIONS.map(restAfterPost));
    const worst = (key: "memory" | "peak" | "cpu"): number => Math.max(...rests.map((rest) => rest[key]));
    const starts = rests.map(({ generation, starts }) => `${Math.round(starts)} (${generation})`).join(", ");
    return [
      {
        measure: "`run` at rest: memory",
        baseline: "an idle Node process",
        unit: "MB",
        ours: worst("memory"),
        theirs: (await probe.now(idle.pid ?? Number.NaN)).memory,
        target: 2.5,
        note: `Before it came to rest, \`run\` peaked at ${figure(worst("peak"), "MB")}.`,
      },
      {
        measure: "`run` at rest: share of a core",
        baseline: "its budget",
        unit: "%",
        ours: worst("cpu"),
        theirs: 1,
        target: 1,
        note: `At rest, \`run\` starts Tuple's CLI this many times a minute: ${starts}.`,
      },
    ];
  } finally {
    idle.kill();
  }
}

async function restAfterPost(generation: string): Promise<Rest> {
  const hour = modelWrittenCall(1, SEED);
  const backlog = hour.slice(0, hour.findLastIndex(({ news }) => news) - 1);
  const decision = hour.slice(backlog.length, backlog.length + 2);
  const script = postsDecisions([...backlog.map(({ news: _, ...line }) => line), ...decision]);
  const slack = await startSlack();
  return withLiveCall({ generation, backlog, script, servers: { slack: slack.server } }, async (call) => {
    for (const { speaker, text } of decision) call.tuple.say(speaker, text);
    await call.waitFor(async () => (await slack.messages("eng-api"))[0], "the post to reach Slack");
    await pause(SETTLE);
    const [before, commands] = [await call.usage(), call.tuple.commands().length];
    await pause(REST);
    const { memory, peak, cpu, uptime } = await call.usage();
    const time = uptime - before.uptime;
    const starts = ((call.tuple.commands().length - commands) * 60_000) / time;
    return { generation, memory, peak, cpu: (100 * (cpu - before.cpu)) / time, starts };
  }).finally(slack.close);
}
