import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { findObjection } from "../../../src/posting/reading/find-objection.ts";
import { sameNews } from "../../../src/posting/reading/same-news.ts";
import { supports } from "../../../src/posting/reading/supports.ts";
import { linesOf } from "../../transcript/talk/lines.ts";

const post = (body) => ({ kind: "chat", target: "#eng-api", body }) as const;

const RULES = {
  supports(body, talk) {
    const lines = linesOf(talk);
    const around = lines
      .filter(({ text }) => text.startsWith("~"))
      .map((line) => ({ ...line, text: line.text.slice(1) }));
    return supports(
      post(body),
      lines.filter(({ text }) => !text.startsWith("~")),
      around,
    );
  },
  "objects-near": (body, talk) => findObjection(post(body), linesOf(talk)) !== undefined,
  "objects-far": (body, talk) =>
    findObjection(post(body), linesOf("A: The tests are running. | ".repeat(40) + talk)) !== undefined,
  "same-news": sameNews,
};

const KNOWN_MISSES = [
  // "Isn't flaky anymore" and "fixed the flaky test" look like opposites, so this post becomes a draft.
  "Fixed the flaky login test; it was a race in the setup.",
  // A refusal among the cited lines is left to findObjection.
  "Upgrading Postgres on Saturday.",
];

test("answers every tuning case as labelled, but for the known misses", () => {
  const cases = readFileSync(new URL("fixtures/cases.tsv", import.meta.url), "utf8")
    .split("\n")
    .filter((row) => row !== "" && !row.startsWith("#"))
    .map((row) => row.split("\t"));
  const wrong = cases.filter(([rule, answer, body, other]) => RULES[rule](body, other) !== (answer === "yes"));
  expect(wrong.map(([, , body]) => body)).toEqual(KNOWN_MISSES);
});
