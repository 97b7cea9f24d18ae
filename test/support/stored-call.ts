import { join } from "node:path";
import { systemClock } from "../../src/base/clock.ts";
import { Ledger } from "../../src/posting/ledger/ledger.ts";
import { fileStore, ledgerFile } from "../../src/posting/ledger/store.ts";

/** What `Ledger.add` takes. */
export const entry = (body, extra = {}): any => ({
  kind: "chat",
  target: "#eng-api",
  body,
  status: "draft",
  reason: "confidence 0.85 is under 0.95",
  author: "agent",
  confidence: 0.85,
  evidence: [1],
  lines: ["L1 [00:05] Dana Okafor: Let's do that."],
  ...extra,
});

export const openLedger = (folder, clock = systemClock) => new Ledger(fileStore(ledgerFile(folder)), clock);

/** Moves a post through these statuses, as the policy would. */
export function move(ledger, id, ...changes) {
  return changes.every((change) =>
    ledger.change(ledger.state.posts.get(id), {
      reason: "a test did it",
      by: "policy",
      ...(typeof change === "string" ? { status: change } : change),
    }),
  );
}

/** The folder and ledger of a call that has begun, with a draft for each body. */
export function storedCall(home, id, bodies = [], { at = Date.now(), tuple = ".tuple" } = {}) {
  const folder = join(home, tuple, "liaison", "calls", id);
  let ticks = 0;
  const ledger = openLedger(folder, { ...systemClock, now: () => at + 1000 * ticks++ });
  ledger.start(id);
  for (const body of bodies) ledger.add(entry(body));
  return { folder, ledger };
}
