import { spawn } from "node:child_process";
import { type Clock, sleep } from "../base/clock.ts";
import { LiaisonError } from "../base/errors.ts";
import { notifyOnDesktop } from "../tuple/notify.ts";
import { fallbackFor, labelOf, programFor, requestsFor, type WindowName } from "./terminals.ts";

/** Time for a terminal to start and a slow login shell to load. If it is only late, the second `run` steps aside. */
const COME_UP_LIMIT = 15_000;
const POLL = 100;

export interface WindowOptions {
  launcher: string;
  env: NodeJS.ProcessEnv;
  clock: Clock;
  hasComeUp(): boolean;
}

/** Opens the terminal, or failing that one other. Throws if neither comes up. */
export async function openWindow(name: WindowName, options: WindowOptions): Promise<void> {
  const fallback = fallbackFor(name);
  if ((await tryWindow(name, options)) || (await tryWindow(fallback, options))) return;
  throw new LiaisonError(
    "no_terminal",
    `Neither ${labelOf(name)} nor ${labelOf(fallback)} came up, so nothing is listening to this call. ` +
      `Set \`terminal\` in context.md, or run ${options.launcher} yourself.`,
  );
}

async function tryWindow(name: WindowName, { launcher, env, clock, hasComeUp }: WindowOptions): Promise<boolean> {
  const program = programFor(name, env);
  if (!program) return hasComeUp();
  for (const { args, notice } of requestsFor(name, launcher)) {
    let refused = false;
    // Never waited for or killed: the terminal may be running under it.
    spawn(program, args, { env, detached: true, stdio: "ignore" })
      .on("error", () => (refused = true))
      .on("exit", (code) => (refused = code !== 0))
      .unref();
    for (let waited = 0; waited < COME_UP_LIMIT && !refused && !hasComeUp(); waited += POLL) await sleep(clock, POLL);
    if (hasComeUp()) {
      if (notice) await notifyOnDesktop(notice, env);
      return true;
    }
    if (!refused) break;
  }
  return false;
}
