import { expect, test } from "vitest";
import { sameNews } from "../../../src/posting/reading/same-news.ts";

test.each([
  ["Moving sessions to Redis.", "We decided to migrate the session store to Redis"],
  ["Moving sessions to Redis.", ":mega: <@U123> FYI *sessions* are going to <https://redis.io|Redis> &amp; I'm on it"],
  [
    "Moving sessions to Redis.",
    "Standup notes\n- Lunch is at noon\n- Sessions will be switched to Redis\n- CI is slow",
  ],
  ["API-412 is done.", "Closed API-412"],
  ["Rate limit goes to 250 req/min.", "We're raising the rate limit from 100 to 250 requests per minute."],
  ["Deprecating v1 orders on March 3.", "The v1 orders endpoint will be sunset on the 3rd of March."],
  ["Not shipping on Friday.", "We won't release Friday."],
  ["Rolled back the billing deploy.", "Billing release has been reverted, investigating."],
])("%j tells the same as %j", (a, b) => {
  expect([sameNews(a, b), sameNews(b, a)]).toEqual([true, true]);
});

test.each([
  ["API-412 is done.", "API-413 is done."],
  ["API-412 is done.", "WEB-412 is done."],
  ["API-412 is done.", "API-412 is blocked."],
  ["API-412 is merged.", "API-412 is not merged."],
  ["Rate limit goes to 250.", "Rate limit goes to 500."],
  ["Moving sessions to Redis.", "Moving sessions to Postgres."],
  ["Moving sessions to Redis.", "Should we move sessions to Redis?"],
  ["Moving from Redis to Postgres.", "Moving from Postgres to Redis."],
  ["Enabling the new checkout flow for all users.", "Disabling the new checkout flow for all users."],
  ["Shipping the release on Friday.", "Shipping the release on Monday."],
  ["Moving billing to the new cluster.", "Search is moving to the new cluster. Billing tests are slow."],
  ["", ""],
])("%j differs from %j", (a, b) => {
  expect([sameNews(a, b), sameNews(b, a)]).toEqual([false, false]);
});

test.each([
  "We agreed to move the % service to the new cluster this week.",
  "Decision: % now retries failed requests with exponential backoff.",
  "We are turning on structured logging for %.",
  "% is deprecated.",
])("ten posts from the frame %j are ten pieces of news", (frame) => {
  const posts = "billing search auth email export upload cart reports admin images"
    .split(" ")
    .map((each) => frame.replace("%", each));
  expect(posts.flatMap((a) => posts.filter((b) => sameNews(a, b)))).toEqual(posts);
});
