import fc from "fast-check";
import { expect, test } from "vitest";
import { findObjection } from "../../../src/posting/reading/find-objection.ts";
import { sameNews } from "../../../src/posting/reading/same-news.ts";
import { supports } from "../../../src/posting/reading/supports.ts";
import { linesOf } from "../../transcript/talk/lines.ts";

const SEEDED = { seed: 1, numRuns: 100 };
const WORDS = "we not move the to Redis from drop API-412 is merged 200 Friday instead of , . ? maybe billing".split(
  " ",
);
const text = fc.oneof(
  fc.string(),
  fc.array(fc.constantFrom(...WORDS), { maxLength: 15 }).map((words) => words.join(" ")),
);
const post = (body) => ({ kind: "chat", target: "#eng-api", body }) as const;

test("the order of two texts never changes whether they are the same news", () => {
  fc.assert(
    fc.property(text, text, (a, b) => sameNews(a, b) === sameNews(b, a)),
    SEEDED,
  );
});

test("a number that nobody said is never supported", () => {
  fc.assert(
    fc.property(text, (said) => !supports(post(`${said} 98765`), [{ n: 1, at: 0, speaker: "A", text: said }], [])),
    SEEDED,
  );
});

test("a request not to post is heard after any talk", () => {
  fc.assert(
    fc.property(text, fc.array(text, { maxLength: 30 }), (body, talk) => {
      const later = [...talk, "Okay. Don't post that yet."].map((said, i) => ({
        n: i,
        at: i * 4000,
        speaker: "B",
        text: said,
      }));
      return findObjection(post(body), later) !== undefined;
    }),
    SEEDED,
  );
});

test("an objection at the end of a very long line is still heard", () => {
  expect(findObjection(post("Moving to Redis."), linesOf(`${"and so on ".repeat(20_000)}scratch that`))).toBeDefined();
});
