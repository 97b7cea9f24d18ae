import { readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { LiaisonError } from "../base/errors.ts";

export const SPEECH_FILE = "transcriptions.jsonl";
export const EVENTS_FILE = "events.jsonl";

// Tuple makes one folder per stretch of transcription: <call id>/<timestamp>/ or <timestamp>@<call id>/.
const STRETCH = /^\d{4}-?\d\d-?\d\d[_T ]\d[^@]*(?:@(.+))?$/;

/** The call that a stretch's folder belongs to, if it is named in either of Tuple's layouts. */
export function callIdOfFolder(folder: string): string | undefined {
  const path = resolve(folder);
  const match = STRETCH.exec(basename(path));
  return match ? (match[1] ?? basename(dirname(path))) : undefined;
}

/** Every stretch of the call, oldest first, given any one of them or the folder that holds them. */
export function stretchesOf(folder: string): string[] {
  const path = resolve(folder);
  const own = STRETCH.exec(basename(path));
  const parent = own ? dirname(path) : path;
  const found = namesIn(parent).flatMap((name) => {
    const match = STRETCH.exec(name);
    return match && (!own || match[1] === own[1]) ? [{ folder: join(parent, name), call: match[1] }] : [];
  });
  if (new Set(found.map(({ call }) => call)).size > 1)
    throw new LiaisonError("several_calls", `${folder} holds more than one call. Name one of the folders inside it.`);
  return found.length > 0 ? found.map((stretch) => stretch.folder).sort() : [path];
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? [] : [entry.name]));
  } catch {
    // Tuple may name a folder just before making it.
    return [];
  }
}
