import { expect, test } from "vitest";
import { modelWrittenCall } from "../../bench/talk.ts";

test("gives 800 lines and 8 pieces of news an hour, in order", () => {
  const call = modelWrittenCall(3, 1);
  expect(call).toHaveLength(2400);
  expect(call.filter(({ news }) => news)).toHaveLength(24);
  expect(call.every(({ at }, i) => at < 3 * 3_600_000 && (i === 0 || at > call[i - 1].at))).toBe(true);
});

test("gives the same call for the same seed, and another for another", () => {
  expect(modelWrittenCall(1, 5)).toEqual(modelWrittenCall(1, 5));
  expect(modelWrittenCall(1, 5)).not.toEqual(modelWrittenCall(1, 6));
});
