import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { sessionFiles } from "../src/agent/claude/launch.ts";
import { withLiveCall } from "./live-call.ts";
import { type Row, sideBySide, timed } from "./measure.ts";
import { bareNode } from "./user.ts";

const ROUNDS = 51;
/** Claude Code is busy for a moment after it starts. */
const SETTLE = 2000;

/** The hook's command, run as Claude Code runs it when the user types `drafts`, against a live call. */
export function hookRows(): Promise<Row[]> {
  return withLiveCall({ generation: "capture" }, async ({ folder, env }) => {
    const { hooks } = JSON.parse(readFileSync(sessionFiles(join(folder, "session")).settings, "utf8"));
    const { command } = hooks.UserPromptSubmit[0].hooks[0];
    const input = JSON.stringify({ hook_event_name: "UserPromptSubmit", prompt: "drafts" });
    const hook = (): void => {
      const answer = execFileSync("/bin/sh", ["-c", command], { env, input, encoding: "utf8" });
      if (!answer.includes("No drafts")) throw new Error(`Expected the list of drafts, got: ${answer}`);
    };
    await pause(SETTLE);
    const times = await sideBySide({ ours: () => timed(hook), theirs: bareNode(env) }, ROUNDS);
    return [{ measure: "a hook's round trip", baseline: "`node -e 0`", unit: "ms", ...times, target: 1.5 }];
  });
}
