// From Tuple's firing to the request for a terminal, against `node -e 0`. Run after a build: tsx bench/trigger.ts
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, watch, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { dropIn } from "../scripts/bundle.ts";

const ROUNDS = 21;
setTimeout(() => {
  throw new Error("The trigger did not finish. Run `npm run build` first.");
}, 120_000).unref();
const home = mkdtempSync(join(tmpdir(), "liaison-bench-"));
const program = (name: string, script: string): void =>
  writeFileSync(join(home, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });

// Shell scripts, so that next to none of the time is theirs. `open` refuses, so that the trigger soon ends.
program("tuple", `echo '{"in_call":true,"call":{"call_id":"c"}}'`);
program("open", ': > "$HOME/opened"; exit 1');
program("osascript", ': > "$HOME/gave-up"');
symlinkSync(process.execPath, join(home, "node"));
mkdirSync(join(home, ".tuple"));
const env = { HOME: home, PATH: `${home}:/usr/bin:/bin`, TUPLE_BIN: join(home, "tuple"), TUPLE_TRIGGER_CALL_ID: "c" };

function timed(file: string, args: string[]): number {
  const start = performance.now();
  execFileSync(file, args, { env, stdio: "ignore" });
  return performance.now() - start;
}

async function fire(): Promise<{ returned: number; opened: number }> {
  for (const name of ["opened", "gave-up"]) rmSync(join(home, name), { force: true });
  const watcher = watch(home);
  const opened = new Promise((resolve) => watcher.on("change", () => existsSync(join(home, "opened")) && resolve(0)));
  const start = performance.now();
  const returned = timed(join(dropIn, "call-capture-started"), []);
  await opened;
  const times = { returned, opened: performance.now() - start };
  watcher.close();
  while (!existsSync(join(home, "gave-up"))) await pause(20);
  await pause(50);
  return times;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

for (const [label, context] of [
  ["no settings", "# Context\n"],
  ["with settings", "---\nmode: auto\ncap: 3\n---\n"],
] as const) {
  writeFileSync(join(home, ".tuple", "context.md"), context);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++)
    rounds.push({ node: timed(process.execPath, ["-e", "0"]), ...(await fire()) });
  const node = median(rounds.map((round) => round.node));
  const [returned, opened] = [
    median(rounds.map((round) => round.returned)),
    median(rounds.map((round) => round.opened)),
  ];
  console.log(
    `${label}: back to Tuple ${(returned / node).toFixed(2)}x, terminal asked for ${(opened / node).toFixed(2)}x ` +
      `(node -e 0: ${node.toFixed(0)} ms)`,
  );
}
rmSync(home, { recursive: true });
