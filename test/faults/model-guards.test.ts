import { expect, test } from "vitest";
import { GUARDS } from "./model/guards.ts";
import { runCampaign } from "./model/run.ts";

// A campaign stops at the first call that shows the fault, so this is quick enough to run whole every time.
test.each(GUARDS)("the random calls notice when this guard is gone: %s", async (_, fault, trouble, ...edits) => {
  const { failure } = await runCampaign({ from: 0, calls: 3000, only: fault, trouble }, edits);
  expect(failure?.fault).toBe(fault);
});
