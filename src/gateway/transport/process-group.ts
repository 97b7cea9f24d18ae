import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { systemClock, within } from "../../base/clock.ts";
import type { Env } from "../types.ts";

export interface ProcessGroup {
  child: ChildProcessWithoutNullStreams;
  /** Settles once it has gone and its output is read: with the error if it never started, else with how it ended. */
  ended: Promise<Error | string>;
  /** Ends the child and everything that it started. */
  stop(): Promise<void>;
}

const TIME_TO_LEAVE = 500;
const TIME_AFTER_SIGNAL = 2000;

// Its second `read` returns only when our end of the pipe closes, which the system does even after `kill -9`.
const WATCHDOG = `read group || exit
read never
kill -s TERM -- "-$group" || exit
/bin/sleep ${TIME_AFTER_SIGNAL / 1000}
kill -s KILL -- "-$group"`;

/** Starts a program in a process group of its own, which cannot outlive us, even behind a launcher such as npx. */
export function startGroup(
  command: string,
  args: string[],
  { grace = TIME_TO_LEAVE, ...options }: { env: Env; cwd?: string; grace?: number },
): ProcessGroup {
  const watchdog = spawn("/bin/sh", ["-c", WATCHDOG, "liaison-watchdog"], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    cwd: "/",
    env: {},
  });
  watchdog.on("error", ignore).unref();
  watchdog.stdin.on("error", ignore);

  let child: ChildProcessWithoutNullStreams;
  try {
    child = spawn(command, args, { ...options, detached: true });
  } catch (error) {
    watchdog.stdin.end();
    throw error;
  }
  const { pid } = child;
  if (pid) watchdog.stdin.write(`${pid}\n`);
  child.stdin.on("error", ignore);

  const ended = new Promise<Error | string>((resolve) => {
    child.on("error", resolve);
    child.on("close", (code, signal) => resolve(signal ? `was ended by ${signal}` : `exited with code ${code}`));
  });
  const signal = (name: NodeJS.Signals): void => {
    try {
      if (pid) process.kill(-pid, name);
    } catch {
      // The group is already empty.
    }
  };
  const end = async (): Promise<void> => {
    child.stdin.end();
    await within(systemClock, grace, ended);
    signal("SIGTERM");
    await within(systemClock, TIME_AFTER_SIGNAL, ended);
    signal("SIGKILL");
    await within(systemClock, TIME_TO_LEAVE, ended);
    // The group's number may be reused from now on, so the watchdog must not act on it.
    watchdog.kill("SIGKILL");
    for (const stream of [watchdog.stdin, child.stdin, child.stdout, child.stderr]) stream.destroy();
  };
  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopping ??= end());
  child.on("exit", stop).on("error", stop);
  return { child, ended, stop };
}

function ignore(): void {}
