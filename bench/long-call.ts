import { execFileSync } from "node:child_process";
import { cleanEnv, liaisonBin } from "../test/support/machine.ts";
import { withLiveCall } from "./live-call.ts";
import { median, type Row, timed } from "./measure.ts";
import { expectClear, recording, SEED } from "./recording.ts";
import { modelWrittenCall } from "./talk.ts";
import { createProbe } from "./usage.ts";
import { usersHome } from "./user.ts";

const ROUNDS = 3;

type Hours = 1 | 10;
type Run = (hours: Hours) => Promise<{ time: number; peak: number }>;

export async function longCallRows(): Promise<Row[]> {
  const env = cleanEnv(usersHome());
  const files = { 1: recording(1), 10: recording(10) };
  const probe = createProbe();
  const command =
    (name: string): Run =>
    async (hours) => {
      // Under a shell that forks, because on Linux a process starts with the peak of the one that it replaces.
      const args = ["-c", '"$@"; exit', "sh", ...probe.node, liaisonBin, name, "--json", files[hours]];
      const time = await timed(() => expectClear(execFileSync("sh", args, { env, encoding: "utf8", stdio: "pipe" })));
      return { time, peak: probe.atExit().peak };
    };
  return [
    ...(await compare("`scan` of a ten-hour call", "time", command("scan"))),
    ...(await compare("`replay` of a ten-hour call", "time", command("replay"))),
    ...(await compare("`run` joining a ten-hour call", "CPU time", joinLate)),
  ];
}

/** Until the model has been shown the last line. CPU time, because Claude Code's own start would hide any growth. */
function joinLate(hours: Hours): ReturnType<Run> {
  const backlog = modelWrittenCall(hours, SEED);
  backlog.push({ at: hours * 3_600_000, speaker: "Tomas", text: "Open the next file." });
  return withLiveCall({ generation: "capture", backlog }, async (call) => {
    await call.modelSees(backlog.length);
    const { cpu, peak } = await call.usage();
    return { time: cpu, peak };
  });
}

async function compare(what: string, time: string, run: Run): Promise<Row[]> {
  const runs: Record<Hours, Awaited<ReturnType<Run>>[]> = { 1: [], 10: [] };
  for (let round = 0; round < ROUNDS; round++) for (const hours of [1, 10] as const) runs[hours].push(await run(hours));
  const sides = (key: "time" | "peak"): Pick<Row, "baseline" | "ours" | "theirs"> => ({
    baseline: "one hour",
    ours: median(runs[10].map((each) => each[key])),
    theirs: median(runs[1].map((each) => each[key])),
  });
  return [
    { measure: `${what}: ${time}`, unit: "ms", ...sides("time"), target: 11 },
    { measure: `${what}: peak memory`, unit: "MB", ...sides("peak"), target: 1.5 },
  ];
}
