import { sleep, systemClock, within } from "../base/clock.ts";
import type { TupleEnv } from "../base/paths.ts";
import { ANSWER_LIMIT, tupleCli } from "./cli.ts";
import { findTupleCli } from "./find-cli.ts";
import { askState, isSameCall, type TupleState } from "./state.ts";
import { TUPLE_ENVS } from "./types.ts";

/** The likely environment is asked first, and alone for this long. An unsure answer waits as long for a better one. */
const HEAD_START = 1500;
/** With no call id there is nothing to go on but the state, and Tuple may be asking the user to authorise its CLI. */
const AUTHORISE_LIMIT = 60_000;

export interface Answer {
  env: TupleEnv;
  state: TupleState;
}

/**
 * The environment whose state names the call or, with no id to go by, the one that is transcribing a call.
 * If none does, this gives the likely one with whatever it said.
 */
export async function findOwner(callId: string | undefined, likely: TupleEnv, env: NodeJS.ProcessEnv): Promise<Answer> {
  for (let round = 1; ; round++) {
    const started = Date.now();
    const answer = await askAround(callId, likely, env);
    // The state can lag a moment behind the trigger.
    const hung = Date.now() - started >= ANSWER_LIMIT;
    if (fitOf(answer.state, callId) > 0 || hung || round === 3) return answer;
    await sleep(systemClock, 300);
  }
}

const CERTAIN = 3;

function fitOf(state: TupleState, callId: string | undefined): number {
  if (state.kind !== "in-call") return 0;
  if (callId) return isSameCall(state.callId, callId) ? CERTAIN : 0;
  if (state.transcribing === undefined) return 2;
  return state.transcribing ? CERTAIN : 1;
}

async function askAround(callId: string | undefined, likely: TupleEnv, env: NodeJS.ProcessEnv): Promise<Answer> {
  const done = new AbortController();
  const { signal } = done;
  const answers = new Map<TupleEnv, TupleState>();

  async function ask(tupleEnv: TupleEnv): Promise<void> {
    const bin = findTupleCli(tupleEnv, env);
    if (!bin) return;
    const limit = callId ? ANSWER_LIMIT : AUTHORISE_LIMIT;
    const state = await askState(tupleCli(bin, tupleEnv, env), { signal, limit });
    answers.set(tupleEnv, state);
    const fit = fitOf(state, callId);
    if (fit === CERTAIN) done.abort();
    else if (fit > 0) void sleep(systemClock, 2 * HEAD_START, signal).then(() => done.abort());
  }

  const others = TUPLE_ENVS.filter((tupleEnv) => tupleEnv !== likely);
  const first = ask(likely);
  await within(systemClock, HEAD_START, first);
  await Promise.all([first, ...others.map(ask)]);
  done.abort();

  let best: Answer = { env: likely, state: answers.get(likely) ?? { kind: "unknown", reason: "it was not found" } };
  for (const tupleEnv of others) {
    const state = answers.get(tupleEnv);
    if (state && fitOf(state, callId) > fitOf(best.state, callId)) best = { env: tupleEnv, state };
  }
  return best;
}
