import type { Generation } from "./types.ts";

/** The words that differ between generations of Tuple's CLI. */
interface Dialect {
  /** Prints every record of a call; the Files generation has no such command. */
  show: ((callId: string) => string[]) | undefined;
  /** Ways to save the shared screen, tried in order. */
  screenshot(file: string, callId: string): string[][];
  hangUp: string[];
  /** Comes before `add` or `remove`. */
  people: string[];
  /** Whether `screen annotate` is known to exist; if not, the CLI's help is asked. */
  annotates: boolean;
  notifies: boolean;
}

const files: Dialect = {
  show: undefined,
  screenshot: (file) => [["screen", "capture", "-o", file]],
  hangUp: ["call", "hang-up"],
  people: ["call"],
  annotates: true,
  notifies: false,
};

/** Transcription's live feed: what the named cursor has yet to be given, waiting so long for more. */
export function nextBatch(cursor: string, seconds: number): string[] {
  const wait = ["--wait", "--cursor", cursor, "--timeout", `${seconds}s`];
  return ["transcription", "show", ...wait, "--with-events", "--format", "json"];
}

export const DIALECTS: Readonly<Record<Generation, Dialect>> = {
  files,
  transcription: { ...files, show: (callId) => ["transcription", "show", callId, "--with-events", "--format", "json"] },
  capture: {
    show: (callId) => ["--format", "json", "capture", "show", callId],
    screenshot: (file, callId) => [
      ["screen", "-o", file],
      ["screen", "--call", callId, "-o", file],
    ],
    hangUp: ["call", "leave"],
    people: ["call", "participants"],
    annotates: false,
    notifies: true,
  },
};
