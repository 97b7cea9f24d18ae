import { spawn, spawnSync } from "node:child_process";
import { codeOf, messageOf } from "../../base/errors.ts";

export type Exit = { how: "quit" } | { how: "crashed"; killed: boolean } | { how: "missing"; reason: string };

export interface Child {
  exited: Promise<Exit>;
  stop(): Promise<void>;
}

const GRACE = 3000;
// Waits on a pipe from us, which even `kill -9` closes. A line on it means that Claude Code has already gone.
const TETHER = 'trap "" HUP INT TERM; read -r _ || { kill "$1" && sleep 2 && kill -s KILL "$1"; }';
// Leaves the alternate screen, shows the cursor, and ends mouse, focus, paste and key reporting.
const RESET = "\x1b[?1049l\x1b[?25h\x1b[?1000l\x1b[?1002l\x1b[?1003l\x1b[?1006l\x1b[?1004l\x1b[?2004l\x1b[<u\x1b[0m\n";

/** Runs Claude Code in our terminal, so that it cannot outlive us. Not execa, which would stay in memory all call. */
export function startClaude(args: string[], cwd: string, env: NodeJS.ProcessEnv): Child {
  const claude = spawn("claude", args, { cwd, env, stdio: "inherit" });
  const tether =
    claude.pid === undefined
      ? undefined
      : spawn("/bin/sh", ["-c", TETHER, "sh", String(claude.pid)], {
          stdio: ["pipe", "ignore", "ignore"],
          detached: true,
        });
  tether?.on("error", () => {}).stdin.on("error", () => {});

  // Ctrl-Z would leave the call unheard, in a window that has no shell to type `fg` into.
  const carryOn = (): void => void claude.kill("SIGCONT");
  process.on("SIGTSTP", carryOn);
  claude.on("close", () => process.off("SIGTSTP", carryOn));

  const exited = new Promise<Exit>((resolve) => {
    claude.on("error", (error) => {
      const reason = codeOf(error) === "ENOENT" ? "`claude` is not on the PATH" : messageOf(error);
      resolve({ how: "missing", reason });
    });
    claude.on("exit", (code, signal) => {
      tether?.stdin.end("\n");
      if (signal) restoreTerminal();
      resolve(code === 0 ? { how: "quit" } : { how: "crashed", killed: signal !== null || (code ?? 0) > 128 });
    });
  });

  return {
    exited,
    async stop(): Promise<void> {
      claude.kill("SIGTERM");
      const timer = setTimeout(() => claude.kill("SIGKILL"), GRACE);
      await exited;
      clearTimeout(timer);
    },
  };
}

function restoreTerminal(): void {
  if (!process.stdout.isTTY) return;
  spawnSync("/bin/sh", ["-c", 'stty sane; printf %s "$1"', "sh", RESET], { stdio: ["inherit", "inherit", "ignore"] });
}
