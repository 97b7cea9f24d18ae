import { readFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { prepareLaunch, sessionFiles } from "../../src/agent/claude/launch.ts";
import { assemblePrompt } from "../../src/agent/prompt.ts";
import { loadProfile } from "../../src/profile/load.ts";
import { freshFolder, writeFiles } from "../support/machine.ts";

test("the user's way of signing in is carried over, their allow rules and hooks are not, and the secret stays in files", () => {
  const theirs = {
    apiKeyHelper: "key.sh",
    env: { AWS_PROFILE: "work" },
    permissions: { allow: ["Bash"] },
    hooks: { Stop: ["x"] },
  };
  const home = writeFiles(freshFolder(), { ".claude/settings.json": theirs });
  const folder = freshFolder();
  const launch = { folder, promptFile: "p.md", endpoint: { port: 1, secret: "s3cret" }, model: "opus", effort: "low" };
  const args = prepareLaunch({ ...launch, env: { HOME: home } }, "interactive");

  const files = sessionFiles(folder);
  const settings = JSON.parse(readFileSync(files.settings, "utf8"));
  expect(settings).toMatchObject({ apiKeyHelper: "key.sh", env: { AWS_PROFILE: "work" } });
  expect(settings.permissions).toBeUndefined();
  expect(settings.hooks.Stop).not.toContain("x");
  expect(JSON.stringify([args, settings])).not.toContain("s3cret");
  expect([files.mcp, files.endpoint].map((file) => statSync(file).mode & 0o777)).toEqual([0o600, 0o600]);
});

test("the prompt has the user's files without their settings, and says which one is missing", () => {
  const home = writeFiles(freshFolder(), { "context.md": "---\nprivacy: { phrases: [bluebird] }\n---\n# Our routes" });
  const prompt = assemblePrompt(
    loadProfile({ identity: `${home}/identity.md`, context: `${home}/context.md` }),
    "Dana",
  );
  expect(prompt).toMatch(/call liaison.*The user is Dana.*no identity\.md.*# Our routes/s);
  expect(prompt).not.toContain("bluebird");
});
