import fc from "fast-check";
import { expect, test } from "vitest";
import { saidIn, sentencesOf } from "../../../src/transcript/talk/sentences.ts";
import { meaningsOf } from "../../../src/transcript/talk/terms.ts";
import { linesOf } from "./lines.ts";

test("reads every spelling of a sentence the same way", () => {
  const spellings = ["We don’t need API-412.", "um we we dont need, uh, a p i four twelve", "We do not need API 412!"];
  for (const text of spellings) expect(sentencesOf(text).map(({ plain }) => plain)).toEqual(["we do not need api-412"]);
});

test("joins a sentence that one speaker's lines cut in two, and no other", () => {
  const plain = (talk) => saidIn(linesOf(talk)).map((each) => each.plain);
  expect(plain("A: Move it to | A: Redis.")).toEqual(["move it to redis"]);
  expect(plain("A: Move it to | B: Redis.")).toEqual(["move it to", "redis"]);
  expect(plain("A: Move it. | A: Redis is up.")).toEqual(["move it", "redis is up"]);
});

test("gives rewordings the same meanings", () => {
  expect(meaningsOf(sentencesOf("We rolled back the DB deploy"))).toEqual(
    meaningsOf(sentencesOf("Reverting database release")),
  );
});

test("keeps written and plain words in step for any text", () => {
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.string({ unit: "grapheme" })), (text) =>
      sentencesOf(text).every(({ words, plain }) => plain.split(" ").length === words.length),
    ),
    { seed: 1 },
  );
});
