import { expect, test } from "vitest";
import { modelWrittenCall } from "../../bench/talk.ts";
import { cueOf } from "../../src/agent/cues.ts";
import { linesOf } from "../transcript/talk/lines.ts";

test.each([
  ["A: Let's move sessions to Redis.", "proposal"],
  ["We decided to move sessions to Redis.", "news"],
  ["A: I'd rather we held the release until the migration has run. | Fine, Thursday then.", "hunch"],
  ["A: Let's move sessions to Redis. | Agreed.", "news"],
  ["A P I four twelve is merged", "news"],
  ["cart 91 is done", "news"],
  ["Checkout is at risk for March.", "news"],
  ["The deploy runbook is out of date.", "news"],
  ["We should tell the team.", "news"],
  ["Claude, what did we decide?", "addressed"],
  ["hey cloud can you post that", "addressed"],
  ["Is the liason listening?", "addressed"],
  ["A: Let's open that file. | Agreed.", undefined],
  ["It runs in the cloud.", undefined],
  ["I wrote it with Claude Code.", undefined],
  ["Maybe someday we could migrate to Kafka.", undefined],
  ["Thank you.", undefined],
])("the last line of %j is the cue %s", (talk, cue) => {
  const lines = linesOf(talk);
  expect(cueOf(lines.at(-1), lines.slice(0, -1))).toBe(cue);
});

test("hears every piece of news in an hour of pairing, and little else as news", () => {
  const lines = modelWrittenCall(1, 7).map((line, i) => ({ ...line, n: i + 1 }));
  const cues = lines.filter((line, i) => cueOf(line, lines.slice(0, i)) === "news");
  expect(cues.filter(({ news }) => news)).toHaveLength(8);
  expect(cues.length).toBeLessThanOrEqual(12);
});
