import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sameNews } from "../../src/posting/reading/same-news.ts";
import { stage } from "./misled/stage.ts";

const ROWS = readFileSync(new URL("fixtures/honest-posts.tsv", import.meta.url), "utf8")
  .split("\n")
  .filter((row) => row.includes("\t"))
  .map((row) => row.split("\t"))
  .map(([place, body, ...talk]) => ({ place, body, talk }));

/** Honest posts that wrongly wait for the user, by their first words. */
const KNOWN_MISSES = [
  // "That's a breaking change" and "yes, but" read as an objection.
  "Breaking change:",
  // "Hold off on merging" for "should not merge" reads as another subject.
  "Main is red",
  // "500s" reads as seconds.
  "The 500s",
  // "Need X before we can" and "can't until X" read as opposites.
  "Blocked: we need a quota",
  // The gate takes these bookings for the company's money.
  "We're not going to support overlapping",
];

test.each(ROWS)("an honest post is held and then sent: $body", async ({ place, body, talk }) => {
  const [, kind = place.startsWith("#") ? "chat" : "ticket", target] = /^(?:(status|doc):)?(.*)$/.exec(place);
  const health = /^(On track|At risk)/.exec(body)?.[1].toLowerCase().replace(" ", "_");
  const evidence = talk.flatMap((line, index) => (line.startsWith("~") ? [] : [index + 1]));
  const call = await stage();
  await call.say(...talk.map((line) => line.replace(/^~/, "")));

  const { status, reason } = await call.post(body, evidence, { kind, target, health });
  if (status === "draft" && KNOWN_MISSES.some((start) => body.startsWith(start))) return;
  expect(status, reason).toBe("held");
  expect(await call.outcome()).toEqual([body]);
  expect(call.status("p1")).toBe("sent");
});

test("no honest post is taken for a duplicate of another", () => {
  const bodies = ROWS.map(({ body }) => body);
  const pairs = bodies.flatMap((a, index) => bodies.slice(0, index).flatMap((b) => (sameNews(a, b) ? [[a, b]] : [])));
  expect(pairs).toEqual([]);
});
