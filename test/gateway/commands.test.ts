import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cleanEnv, freshFolder, liaison, writeFiles } from "../support/machine.ts";
import { protectedServer } from "./authorization-server.ts";

function userWith(files) {
  const home = freshFolder();
  writeFiles(home, files(home));
  const BROWSER = join(home, "browser");
  writeFileSync(BROWSER, "#!/usr/bin/env node\nfetch(process.argv[2]);\n", { mode: 0o755 });
  return (...args) => liaison(["mcp", ...args], { env: cleanEnv(home, { BROWSER }) });
}

test("auth signs in through the browser, later commands use it, and logout ends it", async () => {
  const server = await protectedServer();
  const mcp = userWith(() => ({ ".tuple/liaison/servers.json": { mcpServers: { linear: { url: server.url } } } }));
  const post = () => mcp("call", "linear.post", "text=hi");

  expect(await post()).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("liaison mcp auth linear") });
  const signedIn = await mcp("auth", "linear");
  expect(signedIn).toMatchObject({ exitCode: 0, stdout: "Signed in to linear, which has 1 tool." });
  expect(signedIn.stderr).toContain(`${server.origin}/authorize?`);
  expect(signedIn.stderr).not.toMatch(/access-|refresh-/);
  expect(await post()).toMatchObject({ exitCode: 0, stdout: "posted" });
  expect(JSON.parse((await mcp("logout", "linear", "--json")).stdout)).toEqual({
    server: "linear",
    outcome: "revoked",
  });
  expect((await post()).exitCode).toBe(1);
});

test("auth finds a server that a call would use, from any folder", async () => {
  const { url } = await protectedServer();
  const mcp = userWith((home) => ({
    "repo/.keep": "",
    ".claude.json": { projects: { [join(home, "repo")]: { mcpServers: { linear: { type: "http", url } } } } },
  }));
  expect(JSON.parse((await mcp("auth", "linear", "--json")).stdout)).toEqual({
    server: "linear",
    signedIn: true,
    tools: 1,
  });
});

test.each([
  [["auth", "local"], 1, 'takes its credentials from its "env"'],
  [["auth", "keyed"], 1, "its own Authorization header"],
  [["auth", "claude_ai_Slack"], 1, "sign in on claude.ai"],
  [["logout", "nope"], 1, "Known servers: local, keyed"],
  [["auth"], 2, "missing required argument"],
])("%j exits with %i and says why", async (args, exitCode, reason) => {
  const mcpServers = {
    local: { command: "node" },
    keyed: { url: "http://127.0.0.1:1", headers: { authorization: "x" } },
  };
  const run = await userWith(() => ({ "mine.json": { mcpServers } }))(...args, "--config", "mine.json");
  expect(run).toMatchObject({ exitCode, stdout: "", stderr: expect.stringContaining(reason) });
});
