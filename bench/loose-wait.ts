import { pathsFor } from "../src/base/paths.ts";
import { VirtualClock } from "../src/base/virtual-clock.ts";
import { Call } from "../src/call/call.ts";
import { localOutside } from "../src/call/outside.ts";
import { Ledger } from "../src/posting/ledger/ledger.ts";
import { memoryStore } from "../src/posting/ledger/store.ts";
import { loadProfile } from "../src/profile/load.ts";
import { LOOSE_DECISIONS } from "./loose-decisions.ts";
import { modelWrittenCall, type SpokenLine } from "./talk.ts";
import { usersHome } from "./user.ts";

const CALLS = 12;

/** Seconds from each loosely worded decision until a wake falls due, in hours of talk on a virtual clock. */
export async function looseWaits(): Promise<number[]> {
  const waits: number[] = [];
  for (let seed = 0; seed < CALLS; seed++)
    waits.push(...(await waitsIn(reworded(modelWrittenCall(1, seed), waits.length))));
  return waits;
}

/** The call with each of its decisions spoken over by the next loose one. */
function reworded(call: readonly SpokenLine[], first: number): SpokenLine[] {
  const lines = [...call];
  for (const [count, end] of call.flatMap(({ news }, index) => (news ? [index] : [])).entries()) {
    const turns = LOOSE_DECISIONS[(first + count) % LOOSE_DECISIONS.length]?.split(" | ") ?? [];
    for (const [back, text] of turns.toReversed().entries())
      lines[end - back] = { ...(call[end - back] as SpokenLine), speaker: back % 2 ? "Noor" : "Tomas", text };
  }
  return lines;
}

async function waitsIn(lines: readonly SpokenLine[]): Promise<number[]> {
  const clock = new VirtualClock();
  const call = new Call({
    clock,
    ledger: new Ledger(memoryStore(), clock),
    courier: localOutside(),
    profile: loadProfile(pathsFor("prod", usersHome())),
    user: undefined,
    confirmFeed: () => Promise.resolve(true),
  });
  const unseen: number[] = [];
  const waits: number[] = [];
  call.turns.waker.onDue.add(() => {
    call.turns.waker.collected();
    waits.push(...unseen.splice(0).map((at) => (clock.now() - at) / 1000));
  });
  for (const { at, speaker, text, news } of lines) {
    await clock.advanceTo(at);
    if (news) unseen.push(at);
    call.take({ type: "speech", at, speaker, text });
  }
  while (unseen.length > 0) await clock.advance(1000);
  call.stop();
  return waits;
}
