import { appendFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { localOutbox } from "../../src/destinations/local-outbox.ts";
import { freshFolder, writeFiles } from "../support/machine.ts";
import { chat, failed, ticket } from "./rig.ts";

test("the outbox takes any target and reads back only that target's posts", async () => {
  const outbox = localOutbox();
  expect(await outbox.check(chat("#general", "One"))).toEqual({ outcome: "ok" });
  const { receipt } = await outbox.send(chat("#eng", "One"));
  await outbox.send(ticket("eng", "Two"));
  expect(await outbox.recent(chat("Eng", "x"))).toEqual(["One"]);
  expect(await outbox.findSent(chat("#eng", "One"))).toEqual(receipt);
  expect(await outbox.findSent(chat("#eng", "Two"))).toBeUndefined();
});

test("its file is private, and outlives a restart and a half-written line", async () => {
  const file = join(freshFolder(), "new", "outbox.jsonl");
  await localOutbox(file).send(chat("#eng", "One\nline more"));
  appendFileSync(file, '{"v":1,"id');
  await localOutbox(file).send(chat("#eng", "Two"));
  expect(await localOutbox(file).recent(chat("#eng", "x"))).toEqual(["One\nline more", "Two"]);
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test("a file that cannot be written fails the post and says where", async () => {
  const file = join(writeFiles(freshFolder(), { taken: "" }), "taken", "outbox.jsonl");
  expect(await localOutbox(file).send(chat("#eng", "One"))).toEqual(failed(/taken\/outbox.jsonl/));
});
