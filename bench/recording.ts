import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { cleanEnv, freshFolder, writeFiles } from "../test/support/machine.ts";
import { standInTuple } from "../test/support/tuple/index.ts";
import { modelWrittenCall, type SpokenLine } from "./talk.ts";
import { COLLEAGUE, USER } from "./user.ts";

export type StandInTuple = ReturnType<typeof standInTuple>;

export const SEED = 1;

/** A stand-in Tuple in a call, on which these lines have just been spoken. */
export function tupleAfter(
  lines: readonly SpokenLine[],
  generation: string,
  home: string = freshFolder(),
): StandInTuple {
  const tuple = standInTuple(generation, { home, user: USER, participants: [COLLEAGUE] });
  const start = Date.now() - (lines.at(-1)?.at ?? 0);
  for (const { at, speaker, text } of lines) tuple.say(speaker, text, { at: start + at });
  return tuple;
}

/** A file of Tuple's records of a call this long. */
export function recording(hours: number): string {
  const { bin, callId } = tupleAfter(modelWrittenCall(hours, SEED), "capture");
  const records = execFileSync(bin, ["capture", "show", callId], { env: cleanEnv(), maxBuffer: 2 ** 28 });
  return join(writeFiles(freshFolder(), { "call.jsonl": records }), "call.jsonl");
}

/** A gate that has tripped need read no further, and that must not count as speed. */
export function expectClear(output: string): void {
  if (!/"verdict": ?"clear"/.test(output)) throw new Error(`Expected a clear gate, got: ${output.slice(0, 300)}`);
}
