import { spawnSync } from "node:child_process";
import { until } from "../test/support/machine.ts";
import { openTerminal } from "../test/support/tmux.ts";

export interface Terminal {
  pid: number;
  /** Waits for a condition, and shows the screen if it never comes. */
  waitFor<T>(condition: () => T | undefined, what: string): Promise<T>;
}

const LONGEST_WAIT = 120_000;

/** Runs a command in a private tmux for as long as `use` takes, and leaves it ended, even after Ctrl-C. */
export async function inTerminal<T>(
  command: string[],
  env: NodeJS.ProcessEnv,
  cwd: string,
  use: (terminal: Terminal) => Promise<T>,
): Promise<T> {
  const terminal = await openTerminal(command, env, { cwd });
  const pid = await terminal.pid();
  const close = (): void => void spawnSync("tmux", ["-S", terminal.socket, "kill-server"], { env });
  // Ahead of the removal of the folder that holds the socket.
  process.prependListener("exit", close);
  try {
    return await use({
      pid,
      waitFor: (condition, what) =>
        until(condition, async () => `${what}, on:\n${await terminal.screen()}`, LONGEST_WAIT),
    });
  } finally {
    process.off("exit", close);
    if (!(await terminal.exited())) process.kill(pid, "SIGTERM");
    await until(terminal.exited, "the terminal's program to end").finally(close);
  }
}
