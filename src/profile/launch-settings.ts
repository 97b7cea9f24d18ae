import { codeOf } from "../base/errors.ts";
import { readTextFile } from "../base/text.ts";
import { PROFILE_FILE_LIMIT, splitContext } from "./front-matter.ts";
import { defaultSettings, MODES, stricterMode } from "./settings.ts";
import { type Settings, TERMINALS } from "./types.ts";

type LaunchSettings = Pick<Settings, "mode" | "terminal">;

/**
 * The two settings that the trigger needs, read without loading what checks the rest. It never throws.
 * `mode` says whether to start at all; only `loadProfile` may be trusted on whether to send.
 */
export async function readLaunchSettings(contextFile: string): Promise<LaunchSettings> {
  let { mode, terminal } = defaultSettings;
  let text: string;
  try {
    text = readTextFile(contextFile, PROFILE_FILE_LIMIT);
  } catch (error) {
    return { mode: codeOf(error) === "not-found" ? mode : "draft", terminal };
  }

  const context = splitContext(text);
  if (context.faults.length > 0) mode = "draft";
  if (context.fenced.length === 0 && context.strays.length === 0) return { mode, terminal };

  const { entries, faults } = (await import("./entries.ts")).readEntries(context);
  if (faults.length > 0) mode = "draft";
  for (const { name, value, words, doubtful } of entries) {
    const written = value === undefined ? words[0] : value;
    const word = typeof written === "string" ? written.trim().toLowerCase() : "";
    if (name === "mode") mode = stricterMode(mode, MODES.find((known) => known === word) ?? "draft");
    if (name === "terminal" && !doubtful) terminal = TERMINALS.find((known) => known === word) ?? terminal;
  }
  return { mode, terminal };
}
