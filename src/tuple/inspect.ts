import type { TupleEnv } from "../base/paths.ts";
import { tupleCli } from "./cli.ts";
import { findTupleCli } from "./find-cli.ts";
import { detectGeneration } from "./generation.ts";
import { askState, type TupleState } from "./state.ts";
import type { Generation } from "./types.ts";

export interface InstalledTuple {
  bin: string;
  /** Undefined if its help does not say. */
  generation: Generation | undefined;
  /** `unknown`, with the reason, if Tuple is not running or has not authorised its CLI. */
  state: TupleState;
}

/** The Tuple that the trigger would use, or undefined if it has no CLI here. */
export async function inspectTuple(tupleEnv: TupleEnv, env: NodeJS.ProcessEnv): Promise<InstalledTuple | undefined> {
  const bin = findTupleCli(tupleEnv, env);
  if (!bin) return undefined;
  const cli = tupleCli(bin, tupleEnv, env);
  const [generation, state] = await Promise.all([detectGeneration(cli), askState(cli)]);
  return { bin, generation, state };
}
