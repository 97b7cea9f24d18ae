import { expect, test } from "vitest";
import { maySettle } from "../../src/agent/hunch.ts";
import { linesOf } from "../transcript/talk/lines.ts";

test.each([
  ["A: I'd rather we held the release until the migration has run. | Fine, Thursday then.", true],
  ["A: Postgres or Dynamo for the audit trail? | Postgres, we already run it. | Okay, Postgres it is.", true],
  ["A: We can't keep supporting Node 16. | Then we drop it in the next major. | Yep.", true],
  ["A: The simplest thing is to cap uploads at fifty megs. | Fifty is fine. Ship that.", true],
  ["A: We can't keep supporting Node 16. | Who still uses it?", false],
  ["A: Maybe we could move the queue to Kafka someday. | Yeah.", false],
  ["A: Let's open the config file. | Sure.", false],
  ["A: Let's move the queue to Kafka. | Agreed. | Do you want to drive? | Sure.", false],
  ["A: We drop Node 16 in the next major.", false],
])("whether the last line of %j may have settled something: %s", (talk, settles) => {
  const lines = linesOf(talk);
  expect(maySettle(lines.at(-1), lines.slice(0, -1))).toBe(settles);
});
