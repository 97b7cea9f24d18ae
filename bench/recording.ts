import { join } from "node:path";
import { freshFolder, writeFiles } from "../test/support/machine.ts";
import { standInTuple } from "../test/support/tuple/index.ts";
import { modelWrittenCall, type SpokenLine } from "./talk.ts";
import { COLLEAGUE, USER } from "./user.ts";

export type StandInTuple = ReturnType<typeof standInTuple>;

export const SEED = 1;

/** A stand-in Tuple in a call, on which these lines have just been spoken. */
export function tupleAfter(lines: readonly SpokenLine[], generation: string, home: string): StandInTuple {
  const tuple = standInTuple(generation, { home, user: USER, participants: [COLLEAGUE] });
  const start = Date.now() - (lines.at(-1)?.at ?? 0);
  for (const { at, speaker, text } of lines) tuple.say(speaker, text, { at: start + at });
  return tuple;
}

/** A file of Tuple's records of a call this long. */
export function recording(hours: number): string {
  const start = Date.UTC(2026, 4, 8, 14);
  const people = [USER, COLLEAGUE];
  const joins = people.map((name, id) => ({ type: "user_joined", at: 0, data: { user: { id, full_name: name } } }));
  const speech = modelWrittenCall(hours, SEED).map(({ at, speaker, text }) => {
    const said = new Date(start + at);
    const data = { start: said, end: said, user_id: people.findIndex((name) => name.startsWith(speaker)), text };
    return { type: "transcription_finished", at, data };
  });
  const records = [...joins, ...speech]
    .map(
      ({ type, at, data }, index) => `${JSON.stringify({ id: index + 1, type, time: new Date(start + at), data })}\n`,
    )
    .join("");
  return join(writeFiles(freshFolder(), { "call.jsonl": records }), "call.jsonl");
}

/** A gate that has tripped need read no further, and that must not count as speed. */
export function expectClear(output: string): void {
  if (!/"verdict": ?"clear"/.test(output)) throw new Error(`Expected a clear gate, got: ${output.slice(0, 300)}`);
}
