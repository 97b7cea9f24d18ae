import { appendFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { watchProfile } from "../../src/profile/watch.ts";
import { freshFolder, until, writeFiles } from "../support/machine.ts";

const withCap = (cap) => `---\ncap: ${cap}\n---\n# Context\n`;

async function watching(folder) {
  const seen = [];
  const context = join(folder, "context.md");
  const watcher = await watchProfile({ identity: join(folder, "identity.md"), context }, (profile) =>
    seen.push(profile),
  );
  onTestFinished(() => watcher.close());
  return { seen, context, watcher, reaches: (cap) => until(() => seen.at(-1)?.settings.cap === cap) };
}

test("follows one save by rename after another", async () => {
  const { context, reaches, seen } = await watching(writeFiles(freshFolder(), { "context.md": withCap(1) }));
  for (const cap of [4, 5]) {
    writeFileSync(`${context}.new`, withCap(cap));
    renameSync(`${context}.new`, context);
    await reaches(cap);
  }
  expect(seen).toHaveLength(2);
});

test("notices files that appear later, even in a folder that did not exist", async () => {
  const folder = join(freshFolder(), ".tuple");
  const { seen, reaches } = await watching(folder);
  writeFiles(folder, { "context.md": withCap(7) });
  await reaches(7);
  writeFiles(folder, { "identity.md": "Me" });
  await until(() => seen.at(-1).identity === "Me");
});

test("never reports a half-saved file", async () => {
  const { context, reaches, seen } = await watching(writeFiles(freshFolder(), { "context.md": withCap(1) }));
  writeFileSync(context, "");
  await pause(400);
  appendFileSync(context, "---\nca");
  await pause(20);
  appendFileSync(context, "p: 9\n---\n# Context\n");
  await reaches(9);
  expect(seen).toHaveLength(1);
});

test("follows a link into the user's dotfiles", async () => {
  const [folder, dotfiles] = [freshFolder(), writeFiles(freshFolder(), { "work.md": withCap(1) })];
  symlinkSync(join(dotfiles, "work.md"), join(folder, "context.md"));
  const { reaches, seen } = await watching(folder);
  writeFiles(dotfiles, { "work.md": withCap(6) });
  await reaches(6);
  expect(seen).toHaveLength(1);
});

test("says nothing once it is closed", async () => {
  const { context, watcher, seen } = await watching(writeFiles(freshFolder(), { "context.md": withCap(1) }));
  writeFileSync(context, withCap(2));
  await watcher.close();
  await pause(500);
  expect(seen).toEqual([]);
});
