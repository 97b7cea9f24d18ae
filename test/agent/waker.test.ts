import { expect, test } from "vitest";
import { Waker } from "../../src/agent/waker.ts";
import { VirtualClock } from "../../src/base/virtual-clock.ts";

/** The seconds at which the agent is woken, when a line is spoken at each of the given times. */
async function wakes(lines, cues = {}) {
  const clock = new VirtualClock();
  const waker = new Waker(clock, () => 30_000);
  const woken = [];
  waker.onDue.add(() => {
    woken.push(clock.now() / 1000);
    waker.collected();
  });
  for (const second of lines) {
    await clock.advanceTo(second * 1000);
    waker.heard(Object.keys(cues).find((cue) => cues[cue].includes(second)));
  }
  await clock.advance(3_600_000);
  return woken;
}

const every = (step, end) => Array.from({ length: end / step }, (_, index) => index * step);

test("silence wakes nobody", async () => {
  expect(await wakes([])).toEqual([]);
});

test("news wakes the agent at the next pause", async () => {
  expect(await wakes([10, 10.5], { news: [10] })).toEqual([11.5]);
});

test("news does not wait long for a pause that never comes", async () => {
  expect((await wakes(every(0.5, 20), { news: [10] }))[0]).toBe(13);
});

test("ordinary talk is batched by the interval, stretching to three times that", async () => {
  expect(await wakes(every(5, 270))).toEqual([30, 90, 180, 270]);
});

test("news brings the interval back down", async () => {
  expect(await wakes(every(5, 140), { news: [100] })).toEqual([30, 90, 101, 135, 195]);
});

test("a hunch wakes the agent at the next pause, and leaves the interval stretched", async () => {
  expect(await wakes(every(5, 140), { hunch: [100] })).toEqual([30, 90, 101, 195]);
});

test("endless hunches wake the agent about as often as the longest batch would", async () => {
  const woken = await wakes(every(5, 3600), { hunch: every(5, 3600) });
  expect(woken.slice(0, 5)).toEqual([1, 6, 11, 16, 91]);
  expect(woken.length).toBeLessThanOrEqual(45);
});

test("a proposal and its answer come in one wake, and a proposal alone does not wait long", async () => {
  expect(await wakes([10, 14], { proposal: [10], news: [14] })).toEqual([15]);
  expect(await wakes([10, 14], { proposal: [10], hunch: [14] })).toEqual([15]);
  expect(await wakes([10, 14, 17], { proposal: [10, 14, 17] })).toEqual([18]);
});
