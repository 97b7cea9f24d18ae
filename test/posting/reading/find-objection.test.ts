import { expect, test } from "vitest";
import { findObjection } from "../../../src/posting/reading/find-objection.ts";
import { linesOf } from "../../transcript/talk/lines.ts";

const POST = { kind: "chat", target: "#eng-api", body: "Moving sessions to Redis on Monday." } as const;
const far = (talk) => linesOf(`${"A: The tests are running. | ".repeat(40)}${talk}`);

test.each([
  "Wait, no.",
  "don’t post that yet",
  "dont post that",
  "actually lets not",
  "Scratch that.",
  "Make it Tuesday instead.",
  "Hold off telling the team.",
  "Hmm, on second thought...",
  "I'm not so sure about that.",
  "No.",
  "Hang on.",
  "Let's use Memcached instead.",
  "Actually let's stick with what we have.",
  "We can't do Monday.",
  "Let me check with Priya first.",
  "I'd rather not announce it until we've tested.",
  "But Redis isn't approved for sessions.",
  "can we hold | off on that",
  "That's not decided yet.",
  "Wednesday would be better.",
  "Claude, cancel the post.",
  "Or maybe next year.",
  "I vote no.",
  "Monday is impossible for the mobile team.",
  "I'd like to see the numbers before we commit.",
  "A: Any concerns? | Yes, the mobile app.",
  "A: Is everyone okay with that? | No.",
  "Really?",
])("holds a post when the next thing said is %j", (talk) => {
  expect(findObjection(POST, linesOf(talk))).toBeDefined();
});

test.each([
  "No problem.",
  "Wait for the build.",
  "No, the other file.",
  "Agreed, let's do that.",
  "Yes, Redis on Monday.",
  "Actually, let's move sessions to Redis on Monday.",
  "Use a map here instead.",
  "Don't send the auth header.",
  "I don't know why this test fails.",
  "Let's not worry about the lint warnings.",
  "Don't forget to pull.",
  "I'll write the Redis migration for sessions.",
  "It's actually on line forty.",
  "Wait, where did my cursor go?",
  "No worries, I can't wait to get rid of that.",
  "I couldn't agree more.",
  "Nice, great. | A: Should we maybe switch to gRPC some day? | Maybe, not sure.",
  "A: Any objections? | No. | C: Nope.",
  "A: Anything else? | No, that's all from me.",
  "A: How was the lake? | It was not too busy.",
])("lets ordinary talk pass: %j", (talk) => {
  expect(findObjection(POST, linesOf(talk))).toBeUndefined();
});

test.each([
  ["Don't post anything yet.", true],
  ["Actually let's not move sessions to Redis.", true],
  ["About the Redis thing. | I changed my mind.", true],
  ["The session move should be Thursday instead.", true],
  ["Wait, no.", false],
  ["Scratch that.", false],
  ["Make it Tuesday instead.", false],
])("much later, %j counts: %s", (talk, counts) => {
  expect(findObjection(POST, far(talk)) !== undefined).toBe(counts);
});

test("gives the first line that objects", () => {
  expect(findObjection(POST, linesOf("Agreed. | Wait, no. | Scratch that."))?.n).toBe(2);
});

test("hears a ticket's state being taken back", () => {
  const post = { kind: "ticket", target: "API-412", body: "Fix is merged." } as const;
  expect(findObjection(post, linesOf("Oh, it's not actually merged."))).toBeDefined();
  expect(findObjection(post, linesOf("Cool. | Ah, they just reverted it."))).toBeDefined();
  expect(findObjection(post, far("api four twelve is still broken"))).toBeDefined();
  expect(findObjection(post, far("API-500 isn't merged."))).toBeUndefined();
});
