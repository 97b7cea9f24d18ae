import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { applyEdits, modify } from "jsonc-parser";
import * as z from "zod";
import { LiaisonError, messageOf } from "../base/errors.ts";
import { makePrivateFolder, writePrivateFile } from "../base/files.ts";
import type { Paths } from "../base/paths.ts";

const State = z.object({ projects: z.record(z.string(), z.unknown()).default({}) });
const Trusted = z.object({ hasTrustDialogAccepted: z.literal(true) });

/** Where Claude Code keeps which folders it trusts. */
function claudeStateFile(paths: Paths, env: NodeJS.ProcessEnv): string {
  return join(env.CLAUDE_CONFIG_DIR || dirname(paths.tuple), ".claude.json");
}

/** Whether Claude Code would start in the calls' folder without asking. Throws if its file cannot be read. */
export function isTrusted(paths: Paths, env: NodeJS.ProcessEnv): boolean {
  const { projects } = readState(claudeStateFile(paths, env));
  return Trusted.safeParse(projects[workingFolder(paths)]).success;
}

/** Adds that one fact to Claude Code's file, leaving every other byte as it is. Gives the backup's path, if any. */
export function trustFolder(paths: Paths, env: NodeJS.ProcessEnv): string | undefined {
  makePrivateFolder(paths.liaison);
  const file = claudeStateFile(paths, env);
  const { text } = readState(file);
  const edited = applyEdits(text, modify(text, ["projects", workingFolder(paths), "hasTrustDialogAccepted"], true, {}));
  if (!existsSync(file)) {
    writePrivateFile(file, `${edited}\n`);
    return undefined;
  }
  const backup = `${file}.before-liaison`;
  writePrivateFile(backup, text);
  writePrivateFile(realpathSync(file), edited, statSync(file).mode & 0o777);
  return backup;
}

// Claude Code knows its working folder by the real path.
function workingFolder({ liaison }: Paths): string {
  return existsSync(liaison) ? realpathSync(liaison) : liaison;
}

function readState(file: string): { text: string; projects: Record<string, unknown> } {
  let text: string;
  try {
    text = existsSync(file)
      ? new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(readFileSync(file))
      : "{}";
  } catch (error) {
    throw new LiaisonError("claude_state", `${file} cannot be read: ${messageOf(error)}.`);
  }
  try {
    return { text, ...State.parse(JSON.parse(text)) };
  } catch {
    // The parser's own message quotes the file, which holds secrets.
    throw new LiaisonError("claude_state", `${file} is not the JSON that Claude Code writes.`);
  }
}
