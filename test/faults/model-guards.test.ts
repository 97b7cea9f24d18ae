import { expect, test } from "vitest";
import { GUARDS } from "./model/guards.ts";
import { runCampaign } from "./model/run.ts";

// A campaign stops at the first call that shows the fault, so this is quick enough to run whole every time.
test.each(GUARDS)("the random calls notice when this guard is gone: %s", async (_, fault, ...edits) => {
  const { failure } = await runCampaign({ from: 0, calls: 5000, only: fault }, edits);
  expect(failure?.fault).toBe(fault);
});
