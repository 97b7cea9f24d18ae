import { expect, test } from "vitest";
import { Waker } from "../../src/agent/waker.ts";
import { VirtualClock } from "../../src/base/virtual-clock.ts";

/** The seconds at which the agent is woken, when a line is spoken at each of the given times. */
async function wakes(lines, cuedAt = []) {
  const clock = new VirtualClock();
  const waker = new Waker(clock, () => 30_000);
  const woken = [];
  waker.onDue.add(() => {
    woken.push(clock.now() / 1000);
    waker.collected();
  });
  for (const second of lines) {
    await clock.advanceTo(second * 1000);
    waker.heard(cuedAt.includes(second));
  }
  await clock.advance(3_600_000);
  return woken;
}

const every = (step, end) => Array.from({ length: end / step }, (_, index) => index * step);

test("silence wakes nobody", async () => {
  expect(await wakes([])).toEqual([]);
});

test("news wakes the agent at the next pause", async () => {
  expect(await wakes([10, 10.5], [10])).toEqual([11.5]);
});

test("news does not wait long for a pause that never comes", async () => {
  expect((await wakes(every(0.5, 20), [10]))[0]).toBe(13);
});

test("ordinary talk is batched by the interval, stretching to three times that", async () => {
  expect(await wakes(every(5, 270))).toEqual([30, 90, 180, 270]);
});

test("news brings the interval back down", async () => {
  expect(await wakes(every(5, 140), [100])).toEqual([30, 90, 101, 135, 195]);
});
