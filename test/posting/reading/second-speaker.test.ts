import { expect, test } from "vitest";
import { secondSpeakerAgreed } from "../../../src/posting/reading/second-speaker.ts";
import { linesOf } from "../../transcript/talk/lines.ts";

const PROPOSAL = "A: Let's move sessions to Redis.";

test.each([
  "Agreed.",
  "yeah let’s do that",
  "Sounds good to me.",
  "Yes.",
  "+1",
  "Redis it is.",
  "Yeah, I'll write the migration.",
  "No objections.",
])("counts %j, cited or straight after", (reply) => {
  expect(secondSpeakerAgreed(linesOf(`${PROPOSAL} | ${reply}`), [])).toBe(true);
  expect(secondSpeakerAgreed(linesOf(PROPOSAL), linesOf(reply, 2))).toBe(true);
});

test.each([
  "A: Agreed.",
  "Mm-hmm.",
  "Okay.",
  "Thank you.",
  "I don't agree.",
  "Sounds good, but what about failover?",
  "Agreed?",
  "Not sure that works.",
  "Let's go with Kafka.",
  "Agreed. | Wait, no.",
  "A: Shall we get lunch after? | Sounds good.",
  "Hm. | Hm. | Hm. | Agreed.",
])("does not count %j", (later) => {
  expect(secondSpeakerAgreed(linesOf(PROPOSAL), linesOf(later, 2))).toBe(false);
});
