import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { modelWrittenCall } from "../../../bench/talk.ts";
import { findObjection } from "../../../src/posting/reading/find-objection.ts";
import { supports } from "../../../src/posting/reading/supports.ts";
import { linesOf } from "../../transcript/talk/lines.ts";
import { ROUTES, spot } from "./spot.ts";

const cited = (proposal, lines) => lines.filter(({ n }) => proposal.evidence.includes(n));

test.each([
  [
    "A: okay so um I think we should just uh move the session cache to Redis | yeah lets do that",
    "#eng-infra",
    "We agreed to move the session cache to Redis.",
  ],
  [
    "A: Let’s bump the rate limit to five hundred. | Yep, 500 it is.",
    "#eng-api",
    "We agreed to bump the rate limit to 500.",
  ],
  [
    "A: let's switch the CI runners to | A: the arm instances | works for me",
    "#eng-infra",
    "We agreed to switch the CI runners to the arm instances.",
  ],
  [
    "A: I propose we roll back the deploy. | What about the migration? | A: It's harmless. | Okay, agreed.",
    "#eng-infra",
    "We agreed to roll back the deploy.",
  ],
  [
    "A: Postgres or Dynamo for the audit log? | Postgres. | A: Okay, Postgres it is.",
    "#eng-infra",
    "We're going with Postgres for the audit log.",
  ],
  ["A: The v1 endpoint goes away on March first. | Agreed.", "#eng-api", "The v1 endpoint goes away on March 1."],
  [
    "A: Let's send reminders 24 hours ahead. | Yeah. | Good call.",
    "#booking",
    "We agreed to send reminders 24 hours ahead.",
  ],
  [
    "A: Let's freeze deploys on Friday. | Agreed, post that in general.",
    "#general",
    "We agreed to freeze deploys on Friday.",
  ],
  ["A: API four twelve is done, I merged it this morning.", "API-412", "API-412 is done, I merged it this morning."],
  ["A: quick update, cart seven is blocked on the sandbox", "CART-7", "CART-7 is blocked on the sandbox."],
  ["A: Where are we on API-412? | That's merged.", "API-412", "API-412 is merged."],
  ["A: Let's mark API 412 as done. | Agreed.", "API-412", "We agreed to mark API-412 as done."],
  ["A: Let's run the backup job nightly. | Agreed, yes.", "#eng-infra", "We agreed to run the backup job nightly."],
  [
    "A: Sorry, the dog. | A: For booking we're going to drop the notes field from the first step. | Works for me.",
    "#booking",
    "For booking, we'll drop the notes field from the first step.",
  ],
  [
    "A: The rate limit is too low. | A: Let's bump it to 200. | Agreed.",
    "#eng-api",
    "The rate limit is too low. We agreed to bump it to 200.",
  ],
  [
    "A: Nobody calls it. | Okay, agreed, we're shutting down the GraphQL API in June.",
    "#eng-api",
    "We're shutting down the GraphQL API in June.",
  ],
  [
    "A: Let's move CI to Buildkite. | Yeah. | A: Okay, that's decided.",
    "#eng-infra",
    "We agreed to move CI to Buildkite.",
  ],
  ["A: We could move CI to Buildkite. | Yes, let's do that.", "#eng-infra", "We agreed to move CI to Buildkite."],
  ["A: No more deploys on Fridays. | Agreed. No point risking it.", "#eng-infra", "No more deploys on Fridays."],
  ["A: Update on API-7: the backfill ran cleanly on staging.", "API-7", "API-7: the backfill ran cleanly on staging."],
  [
    "A: Let's look at API-7. | Sure. | A: So the root cause is a stale key.",
    "API-7",
    "API-7: the root cause is a stale key.",
  ],
  ["A: API-7 is fixed. It was a race. Want coffee?", "API-7", "API-7 is fixed. It was a race."],
  ["A: The calendar rewrite is at risk.", "Calendar Rewrite", "The calendar rewrite is at risk."],
  ["A: How's the calendar rewrite going? | It's on track.", "Calendar Rewrite", "Calendar Rewrite is on track."],
])("is sure of %j as soon as it is sealed", (talk, target, body) => {
  const lines = linesOf(talk);
  const proposals = spot(lines);
  expect(proposals).toMatchObject([{ target, body }]);
  expect(proposals[0].confidence).toBeGreaterThanOrEqual(0.95);
  expect(proposals[0].evidence.at(-1)).toBe(lines.length);
  expect(supports(proposals[0], cited(proposals[0], lines), [])).toBe(true);
});

test.each([
  ["A: I think API-412 is fixed.", { kind: "ticket", target: "API-412" }],
  ["A: I think the calendar rewrite is at risk.", { kind: "status", target: "Calendar Rewrite", health: "at_risk" }],
  ["A: The billing migration is on track.", { kind: "status", target: "billing migration" }],
  ["A: Let's deprecate v1 in March. | Agreed, but we have to warn people.", { target: "#eng-api" }],
  ["A: Let's quarantine the noisy webhook senders. | Agreed.", { target: "#eng-api" }],
  ["A: I'll close API-412.", { target: "API-412" }],
  ["A: Let's move the queue to SQS. | Yeah.", { evidence: [1, 2] }],
  ["A: We decided to move the queue to SQS.", { evidence: [1] }],
  ["A: Let's move the queue to SQS. | Yeah. | A: So where were we?", { target: "#eng-infra" }],
  ["A: Let's adopt React for the company-wide announcements widget. | Agreed.", { target: "#team" }],
])("offers %j only as a draft", (talk, expected) => {
  const proposals = spot(linesOf(talk));
  expect(proposals).toMatchObject([expected]);
  expect(proposals[0].confidence).toBeGreaterThanOrEqual(0.8);
  expect(proposals[0].confidence).toBeLessThan(0.95);
});

test.each([
  "A: Let's open that file. | Sure.",
  "A: Let's add a null check here. | Agreed.",
  "A: Let's deploy to staging and try it. | Sounds good.",
  "A: Maybe we should move to Kafka at some point. | Yeah, sounds good.",
  "A: If we migrate to Kafka we'll need a new cluster. | Agreed.",
  "A: Should we deprecate the v1 endpoint? | I don't know, let me think.",
  "A: We need to figure out whether to upgrade Postgres next week. | Agreed.",
  "A: Let's drop the v1 endpoint. | No, mobile still uses it. | A: Okay, fair enough.",
  "A: Let's drop the v1 endpoint. | A: Agreed.",
  "A: Let's move the queue to SQS. | That's a lot of work. | A: Want to get lunch? | Sounds good.",
  "A: I need to remember to renew the staging certificate tomorrow. | Sounds good.",
  "A: We're returning a 500 from the orders endpoint. | Yeah, makes sense.",
  "A: Once API-412 is merged we can start.",
  "A: is api 412 done",
  "A: API-412 is not fixed yet.",
  "A: API-412 needs to be fixed. | Agreed.",
  "A: For API-412, I need to write tests.",
  "A: Let me open API-412. | Done.",
  "A: I thought the calendar rewrite was on track.",
  "A: The database will fall over on Friday. | Agreed.",
  "A: We could move the API to gRPC. | Agreed, that's an option.",
  "A: We should improve the API documentation. | Agreed.",
  "A: I should update the database runbook tomorrow. | Agreed.",
  "A: Let's schedule a meeting on Tuesday about the API. | Agreed.",
  "A: Let's pass the token to the client. | Sounds good.",
  "A: Let's keep going with the booking form. | Agreed.",
  "A: In my last job we decided to move the API to GraphQL. | Nice.",
  "A: Let's move the database to Aurora. | I agree that the database is slow.",
  "A: Let's move the database to Aurora. | That would double the bill. | A: Fair enough. | Yeah, agreed.",
])("finds nothing in %j", (talk) => {
  expect(spot(linesOf(talk))).toEqual([]);
});

test("proposes to #team when there is no routing map", () => {
  expect(spot(linesOf("A: Let's move the queue to SQS. | Agreed."), [])).toMatchObject([{ target: "#team" }]);
});

test.each([
  "A: For #eng-data: let's move the queue to SQS. | Agreed.",
  "A: Let's move the queue to SQS and post that in #eng-data. | Agreed.",
])("takes the channel from %j, and leaves it out of the post", (talk) => {
  expect(spot(linesOf(talk), [])).toMatchObject([{ target: "#eng-data", body: "We agreed to move the queue to SQS." }]);
});

test("prefers the narrower of two channels that fit", () => {
  const routes = [...ROUTES, { ...ROUTES[0], name: "#webhooks", description: "" }];
  expect(spot(linesOf("A: Let's cap webhook retries at 8. | Agreed."), routes)).toMatchObject([
    { target: "#webhooks" },
  ]);
});

test("proposes news once, however often it is repeated", () => {
  expect(spot(linesOf("A: API-412 is merged. | Nice. | A: Yes, API-412 is merged."))).toHaveLength(1);
});

test("finds a sure post, a less sure one and a third in the sample call", () => {
  const call = readFileSync(new URL("../../../examples/sample-call.txt", import.meta.url), "utf8");
  const lines = linesOf(call.replace(/^\[.*?\] /gm, ""));
  const proposals = spot(lines);
  expect(proposals.map(({ target, confidence }) => [target, confidence >= 0.95])).toEqual([
    ["#eng-api", true],
    ["OPS-231", false],
    ["#eng-infra", true],
  ]);
  expect(findObjection(proposals[0], lines.slice(proposals[0].evidence[0], 50))).toBeUndefined();
});

test("finds the news of a generated call and nothing else, each backed by its lines", () => {
  const lines = modelWrittenCall(2, 3).map((line, i) => ({ ...line, n: i + 1 }));
  const proposals = spot(lines);
  expect(proposals.length).toBeGreaterThanOrEqual(14);
  for (const proposal of proposals) {
    expect(cited(proposal, lines).at(-1).news).toBe(true);
    expect(supports(proposal, cited(proposal, lines), [])).toBe(true);
  }
});
