import { chmodSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { pathsFor } from "../../src/base/paths.ts";
import { loadProfile } from "../../src/profile/load.ts";
import { checkClaudeCode } from "../../src/setup/checks/claude-code.ts";
import { checkNode, checkTrigger } from "../../src/setup/checks/machine.ts";
import { installTrigger } from "../../src/setup/install.ts";
import { claudeEnv, scriptedModel } from "../support/claude.ts";
import { cleanEnv, dropIn, freshFolder, liaison, liaisonBin, until, writeFiles } from "../support/machine.ts";
import { openTerminal } from "../support/tmux.ts";
import { standInTuple } from "../support/tuple/index.ts";
import { writeProgram } from "../support/tuple/mac.ts";
import { startSlack } from "../support/vendors/slack.ts";

let slack;
let model;
beforeAll(async () => {
  [slack, model] = await Promise.all([startSlack(), scriptedModel()]);
});
afterAll(async () => {
  model.close();
  await slack.close();
});

function machine(files = {}) {
  const home = writeFiles(freshFolder(), { ".claude.json": { mcpServers: { slack: slack.server } }, ...files });
  const env = { ...claudeEnv(home, model), TUPLE_BIN: standInTuple("capture").bin, LIAISON_TERMINAL: "tmux" };
  return { home, env, paths: pathsFor("prod", home) };
}

async function doctor(env) {
  const { stdout, exitCode } = await liaison(["doctor", "--json"], { env });
  const { findings } = JSON.parse(stdout);
  const withStatus = (wanted) => findings.filter(({ status }) => status === wanted);
  return { exitCode, findings, ok: withStatus("ok"), warnings: withStatus("warning"), failures: withStatus("failure") };
}

test("a new user answers the questions, and the doctor finds it all working without posting", async () => {
  const { env, paths } = machine();
  const terminal = await openTerminal([liaisonBin, "setup"], env);
  onTestFinished(terminal.close);
  const answer = async (question, ...keys) => {
    await terminal.sees(question);
    await terminal.press(...keys, "Enter");
  };
  await answer("Your name", "Dana Okafor");
  await answer("Look at your MCP servers");
  await terminal.sees("#general (drafts only)");
  const listed = (await terminal.screen()).match(/◻ #[\w-]+/g);
  await answer("Which channels", ...Array(listed.indexOf("◻ #eng-api")).fill("Down"), "Space");
  await answer("Name these servers' tools");
  await answer("Start in draft mode");
  await answer("Tell Claude Code to trust");
  await terminal.sees("doctor --rehearse");

  expect(loadProfile(paths)).toMatchObject({
    identity: expect.stringContaining("Name: Dana Okafor"),
    settings: { mode: "draft" },
    routes: [{ name: "#eng-api" }],
    tools: [{ tool: "mcp__slack__slack_post_message" }],
  });
  const { exitCode, ok, warnings } = await doctor(env);
  expect(exitCode).toBe(0);
  expect(ok.map(({ check }) => check)).toEqual([
    "Node",
    "Trigger",
    "Tuple",
    "Claude Code",
    "Sign-in",
    "Folder trust",
    "Terminal",
    "Settings",
    "Servers",
    "Routes",
  ]);
  expect(warnings.map(({ check }) => check)).toEqual(["Placeholders", "Placeholders"]);
  expect(await slack.messages("eng-api")).toEqual([]);
  expect(model.turns).toEqual([]);
});

test("leaving the questions changes nothing", async () => {
  const { env, paths } = machine();
  const terminal = await openTerminal([liaisonBin, "setup"], env);
  onTestFinished(terminal.close);
  await terminal.sees("Your name");
  await terminal.press("C-c");
  await terminal.sees("Nothing was installed or changed.");
  await until(terminal.exited);
  expect(loadProfile(paths)).toMatchObject({ identity: undefined, context: undefined });
});

test("--yes fills in the tools, and only suggests channels", async () => {
  const { env, paths } = machine();
  await liaison(["setup", "--yes"], { env });
  expect(loadProfile(paths)).toMatchObject({
    context: expect.stringContaining("#eng-infra"),
    routes: [],
    tools: [{ tool: "mcp__slack__slack_post_message" }],
  });
});

test("names each broken setting and route, with its line", async () => {
  const context = "---\ncpa: 2\n---\n## Chat\n- #eng-api\n- #eng-ap\n- #general\n## Tickets\n- API- — backend\n";
  const { env } = machine({ ".tuple/context.md": context });
  const { exitCode, ok, failures } = await doctor({ ...env, ANTHROPIC_API_KEY: undefined });
  expect(exitCode).toBe(1);
  expect(failures.map(({ detail }) => detail)).toEqual([
    expect.stringContaining("Not installed"),
    expect.stringContaining("signed out"),
    expect.stringMatching(/line 2: .*Did you mean "cap"/),
    expect.stringMatching(/#eng-ap \(context.md line 6\).*Did you mean.*eng-api/),
    expect.stringContaining("API- (context.md line 9)"),
  ]);
  expect(ok.filter(({ check }) => check === "Routes").map(({ detail }) => detail)).toEqual([
    "#eng-api",
    "#general, drafts only",
  ]);
});

test("on a bare machine, every failure comes with its fix", async () => {
  const env = cleanEnv(freshFolder(), { TUPLE_BIN: "/no/tuple", LIAISON_TERMINAL: "ghosty" });
  const { failures, warnings } = await doctor(env);
  expect(failures.map(({ check }) => check)).toEqual(["Trigger", "Tuple", "Claude Code", "Terminal"]);
  for (const { detail, fix } of [...failures, ...warnings]) expect([detail, fix]).not.toContain("");
  const { stdout } = await liaison(["doctor"], { env });
  expect(stdout).toContain("4 failures");
  expect(stdout).not.toContain("\x1b");
});

test("notices an old Node, an old Claude Code and a damaged trigger", async () => {
  expect(["20.18.3", "20.19.0", "22.1.0"].map((version) => checkNode(version).status)).toEqual(["failure", "ok", "ok"]);

  const home = freshFolder();
  const subject = { tupleEnv: "prod", paths: pathsFor("prod", home), env: { HOME: home, PATH: home } };
  writeProgram(join(home, "claude"), "echo 1.0.3 --mcp-config --allowedTools");
  expect(await checkClaudeCode(subject)).toMatchObject([
    { status: "failure", detail: expect.stringContaining("--restricted") },
  ]);

  installTrigger(dropIn, subject.paths);
  chmodSync(join(subject.paths.trigger, "call-capture-started"), 0o600);
  expect(checkTrigger(subject)).toMatchObject({ status: "failure", fix: expect.stringContaining("chmod +x") });
  rmSync(join(subject.paths.trigger, "start.sh"));
  expect(checkTrigger(subject)).toMatchObject({ status: "failure", detail: expect.stringContaining("start.sh") });
});
