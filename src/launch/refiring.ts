import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const FILE = "refired";

/** Tuple fires the trigger again when transcription is back on, which the call's records may not say. */
export function noteRefiring(folder: string): void {
  writeFileSync(join(folder, FILE), "\n", { mode: 0o600 });
}

/** When the trigger last found this call's liaison already running. */
export function lastRefiring(folder: string): number | undefined {
  return statSync(join(folder, FILE), { throwIfNoEntry: false })?.mtimeMs;
}
