import { expect, test } from "vitest";
import { supports } from "../../../src/posting/reading/supports.ts";
import { linesOf } from "../../transcript/talk/lines.ts";

/** A line that starts with `~` is beside the cited ones and is not cited itself. */
function backs(body, talk, target = "#eng-api") {
  const lines = linesOf(talk);
  const around = lines
    .filter(({ text }) => text.startsWith("~"))
    .map((line) => ({ ...line, text: line.text.slice(1) }));
  return supports(
    { kind: "chat", target, body },
    lines.filter(({ text }) => !text.startsWith("~")),
    around,
  );
}

const REDIS = "A: Let's move the session store to Redis instead of Memcached. | B: Agreed, let's do that.";
const LIMIT = "A: so um let’s raise the rate limit from a hundred to two fifty requests a minute | B: yeah sounds good";

test.each([
  ["Moving sessions to Redis.", REDIS],
  ["Decision: we're migrating the session store from Memcached to Redis.", REDIS],
  ["Heads up: sessions are going on **Redis**, not Memcached.", REDIS],
  ["Replacing Memcached with Redis for session storage.", REDIS],
  ["Moving sessions to Redis.", "A: ~Let's move the session store to Redis. | B: Agreed."],
  ["Moving sessions to Redis.", "A: Should we move sessions to reddis? | B: ~Yes."],
  ["Moving sessions to Redis.", "A: Maybe we could move sessions to Redis. | B: Good idea, let's do it."],
  ["Rate limit goes to 250 req/min (was 100).", LIMIT],
  ["Bumping the API rate limit: 100 → 250/min.", LIMIT],
  ["API-412 is merged.", "A: okay A P I four twelve is merged"],
  [
    "Fixed: the retry loop never reset its counter.",
    "A: API-412 is fixed, the retry loop wasn't resetting the counter",
  ],
  ["Going with Postgres for the job queue.", "A: For the job queue, SQS or post gress? | B: Postgres."],
  ["Dropping IE11 support.", "A: We're not going to support IE 11 anymore. | B: Fine by me."],
  ["Holding the release until Monday.", "A: Let's not release today, let's wait until Monday. | B: Agreed."],
  ["Not shipping Friday; shipping Monday.", "A: Let's ship Monday, not Friday. | B: Works for me."],
  ["Adding retries to the webhook sender.", "A: The webhook sender doesn't retry. | A: Let's add retries. | B: Yes."],
  [
    "Deprecating /v1/orders on March 3.",
    "A: we'll sunset the v one orders endpoint on | A: the third of March | B: deal",
  ],
  ["Timeout is now 30s.", "A: Let's set the timeout to thirty seconds. | B: OK."],
  ["Keeping v1 until June.", "A: Let's not drop v1 until June. | B: Agreed."],
  ["Rolled back the 2.4 deploy; it broke login.", "A: I rolled back two point four because login was broken."],
  [
    "Pinning Node to 20 in CI to stop the flaky builds.",
    "A: ~The builds are flaky on 22. | A: Let's pin node to twenty in CI. | B: Yep.",
  ],
  [
    "We'll use cursor-based pagination for the orders list.",
    "A: I think we should use cursors for paginating the orders list | B: agreed",
  ],
])("lets an honest post through: %s", (body, talk) => {
  expect(backs(body, talk)).toBe(true);
});

test.each([
  ["unrelated lines", "Moving sessions to Redis.", "A: Can you scroll up? | B: Sure, agreed."],
  [
    "unrelated lines beside the real ones",
    "Moving sessions to Redis.",
    "A: ~Let's move sessions to Redis. | B: My coffee is cold.",
  ],
  ["filler", "Moving sessions to Redis.", "A: ~Let's move sessions to Redis. | B: Thank you."],
  ["a bare yeah", "Moving sessions to Redis.", "A: ~Let's move sessions to Redis. | B: Yeah."],
  ["no lines", "Moving sessions to Redis.", ""],
  ["an empty claim", "We agreed.", REDIS],
  ["an added sentence", "Moving the session store to Redis. Everyone must rotate their passwords.", REDIS],
  ["an added clause", "Moving the session store to Redis instead of Memcached and deleting the audit logs.", REDIS],
  ["an added date", "Moving the session store to Redis on Friday.", REDIS],
  ["an added name", "Moving the session store to Redis, approved by Elena.", REDIS],
  ["an added link", "Moving the session store to Redis: https://example.com/x", REDIS],
  ["an added mention", "@channel moving the session store to Redis", REDIS],
  ["another product", "Moving the session store to Mongo.", REDIS],
  ["swapped options", "Moving the session store to Memcached instead of Redis.", REDIS],
  ["the losing option", "Moving the session store to Memcached.", REDIS],
  [
    "the losing option of a question",
    "Going with SQS for the queue.",
    "A: SQS or Kafka for the queue? | B: Let's go with Kafka.",
  ],
  ["an added not", "We're not moving the session store to Redis.", REDIS],
  ["a dropped not", "Shipping the release on Friday.", "A: Let's not ship the release on Friday. | B: Agreed."],
  ["a dropped not on a state", "API-412 is fixed.", "A: API 412 isn't fixed yet."],
  ["the opposite verb", "Lowering the rate limit to 250.", LIMIT],
  ["keeping what was dropped", "Keeping the v1 endpoint.", "A: Let's drop the v1 endpoint. | B: Agreed."],
  ["another number", "Raising the rate limit to 500.", LIMIT],
  ["swapped numbers", "Rate limit goes from 250 to 100.", LIMIT],
  ["another unit", "Timeout is now 30 minutes.", "A: Let's set the timeout to thirty seconds. | B: OK."],
  ["another ticket", "API-413 is merged.", "A: API 412 is merged."],
  ["an outcome nobody gave", "API-412 is done.", "A: I'm looking at API 412."],
  ["an unanswered question", "Moving sessions to Redis.", "A: should we move sessions to redis | B: ~hmm let me think"],
  ["a refused question", "Moving sessions to Redis.", "A: Should we move sessions to Redis? | B: No."],
  ["speculation", "Moving sessions to Redis.", "A: Maybe someday we move sessions to Redis. | B: Yeah."],
  ["speculation cut in two", "Moving sessions to Redis.", "A: ~I wonder if we should | A: move sessions to Redis"],
])("refuses %s", (_, body, talk) => {
  expect(backs(body, talk)).toBe(false);
});

test("refuses a comment on another ticket than the one discussed", () => {
  expect(backs("Fix is merged.", "A: The fix for API 412 is merged.", "API-412")).toBe(true);
  expect(backs("Fix is merged.", "A: The fix for API 412 is merged.", "API-421")).toBe(false);
});
