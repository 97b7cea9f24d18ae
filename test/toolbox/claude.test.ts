import { existsSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { isRunning } from "../gateway/support.ts";
import { claudeEnv, scriptedModel } from "../support/claude.ts";
import { freshFolder, liaisonBin, until, writeFiles } from "../support/machine.ts";
import { everything, memory, mirror, user } from "./support.ts";

async function claudeUser(script, { ours = {}, theirs = {} }) {
  const model = await scriptedModel(script);
  onTestFinished(model.close);
  const home = freshFolder();
  return { model, ...user(ours, {}, claudeEnv(home, model, { trust: [home], config: { mcpServers: theirs } })) };
}

test("the real Claude Code searches, calls and scripts through serve", async () => {
  const steps = [
    { tool: "mcp__box__search", input: { query: "sum" } },
    { tool: "mcp__box__describe", input: { tools: ["everything.get-sum"] } },
    { tool: "mcp__box__call", input: { tool: "chat.mixed" } },
    {
      tool: "mcp__box__exec",
      input: { code: "return [await mcp.everything.getSum({ a: 2, b: 3 }), await mcp.memory.readGraph()]" },
    },
  ];
  const results = [];
  const script = (turn) => {
    results.push(...turn.results.map(({ text }) => text));
    return turn.tools.includes("mcp__box__call") ? steps.shift() : undefined;
  };
  const { env, home, model } = await claudeUser(script, {
    ours: { everything, memory: memory(), chat: mirror().entry },
  });
  writeFiles(home, {
    "box.json": { mcpServers: { box: { command: liaisonBin, args: ["mcp", "serve"], alwaysLoad: true } } },
  });
  const flags = ["-p", "--strict-mcp-config", "--mcp-config", "box.json", "--tools", "", "--allowedTools", "mcp__box"];
  await execa("claude", [...flags, "--", "go"], { env, extendEnv: false, cwd: home, stdin: "ignore" });
  expect(results).toEqual([
    expect.stringMatching(/^everything.get-sum: /),
    expect.stringContaining('"required":["a","b"]'),
    expect.stringMatching(/first\s+second\s+\{"id":7\}/),
    expect.stringContaining('["The sum of 2 and 3 is 5.",{"entities":[],"relations":[]}]'),
  ]);
  expect(JSON.stringify(model.turns.at(-1).body)).toContain("servers are behind these tools");
});

test("--via claude calls a built-in tool with no model, under the extra settings", async () => {
  const { mcp, home, model } = await claudeUser(undefined, {});
  writeFiles(home, { "note.txt": "from the file" });
  expect((await mcp("call", "--via", "claude", "read", `filePath=${join(home, "note.txt")}`)).stdout).toContain(
    "from the file",
  );
  const settings = JSON.stringify({ permissions: { deny: ["Bash(touch:*)"] } });
  expect((await mcp("call", "--via", "claude", "--settings", settings, "Bash", "touch made")).exitCode).toBe(1);
  expect([existsSync(join(home, "made")), model.turns]).toEqual([false, []]);
});

test("the daemon keeps Claude Code and its servers warm, for listing, calls and scripts", async () => {
  const server = mirror();
  const { mcp, model } = await claudeUser(undefined, {
    theirs: { "my.chat": server.entry, broken: { command: "no-such-program" } },
  });
  onTestFinished(() => mcp("daemon", "stop"));
  await mcp("daemon", "start");
  const { stdout } = await mcp("list", "--via", "claude");
  for (const line of [
    /^claude: connected/,
    /^ {2}Read\(file_path: string/m,
    /^ {2}env\(name\?: string/m,
    /^broken: failed/m,
  ])
    expect(stdout).toMatch(line);
  expect((await mcp("call", "--via", "claude", "mcp__my_chat__count", "{}")).stdout).toBe("1");
  expect((await mcp("exec", "--via", "claude", "-e", 'return tool("my.chat.count")')).stdout).toBe("2");
  await mcp("daemon", "stop");
  await until(() => !server.pids().some(isRunning));
  expect(model.turns).toEqual([]);
});
