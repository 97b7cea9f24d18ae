import { expect, onTestFinished, test } from "vitest";
import { createRuntime, createSandbox } from "../../src/index.ts";
import { cleanEnv } from "../support/machine.ts";
import { everything, mirror } from "./support.ts";

function runtimeOf(servers) {
  const runtime = createRuntime({ servers, env: cleanEnv() });
  onTestFinished(() => runtime.close());
  return runtime;
}

test("a runtime gives a result in every form, and tells of its servers' lives", async () => {
  const runtime = runtimeOf({ everything });
  const events = [];
  runtime.onEvent(({ type, server }) => /^(stderr|tools-changed)$/.test(type) || events.push(`${server} ${type}`));
  const { text, markdown, json, raw, isError } = await runtime.callTool("everything.getStructuredContent", {
    location: "Chicago",
  });
  expect([JSON.parse(text), raw.structuredContent, isError]).toEqual([json, json, false]);
  expect(markdown).toMatch(/^```json\n\{\n {2}"temperature"/);

  await runtime.addServer("chat", mirror().entry);
  await expect(runtime.callTool("chat.die")).rejects.toMatchObject({ code: "closed", mayHaveRun: true });
  await runtime.removeServer("everything");
  expect(runtime.servers()).toEqual(["chat"]);
  expect(events.filter((event) => event.startsWith("everything"))).toEqual(
    ["connecting", "connected", "disconnected", "removed"].map((type) => `everything ${type}`),
  );
});

test("a sandbox's tools come and go, even while a script runs", async () => {
  const sandbox = createSandbox({ tools: { "math.double": ({ n }) => n * 2 } });
  sandbox.addTool("swap", () => {
    sandbox.removeTool("math.double");
    sandbox.addTool("late", () => "here");
  });
  const code = `const before = await mcp.math.double({ n: 2 });
    await tool("swap");
    return [before, await tool("late"), await mcp.math.double({ n: 2 }).catch((error) => error.message)]`;
  expect((await sandbox.run(code)).value).toEqual([
    4,
    "here",
    expect.stringContaining('No tool is named "math.double"'),
  ]);
});

test("hooks deny, rewrite, answer, change an answer and rescue, and see through a script's spelling", async () => {
  const server = mirror();
  const sandbox = createSandbox({
    runtime: runtimeOf({ chat: server.entry }),
    beforeCall({ address, args }) {
      if (args.thread_ts === "locked") return { deny: "that thread is locked" };
      if (address === "chat.post_message") return { args: { text: args.text.toUpperCase() } };
      if (address === "chat.big") return { answer: "cached" };
      if (address === "chat.die") throw new Error("the hook broke");
    },
    afterCall: ({ address, answer }) => (address === "chat.count" ? { answer: answer + 100 } : undefined),
    onError: ({ address, error }) => ({ answer: `${address}: ${error.code}` }),
  });
  const code = `const said = [];
    for (const [name, args] of [["PostMessage", { text: "a", threadTs: "locked" }], ["post-message", { text: "a" }], ["big"], ["die"], ["count"], ["fail"]])
      said.push(await mcp.chat[name](args).catch((error) => error.message));
    return said`;
  expect((await sandbox.run(code)).value).toEqual([
    "chat.post_message was denied: that thread is locked",
    { text: "A" },
    "cached",
    "the hook broke",
    101,
    "chat.fail: tool",
  ]);
  expect(server.calls()).toEqual(["post_message", "count", "fail"]);
});

test("a call that is still waiting when its script is stopped is cancelled", async () => {
  const stop = new AbortController();
  let seen;
  const wait = (_, { signal }) => {
    seen = signal;
    stop.abort();
    return new Promise(() => {});
  };
  const result = await createSandbox({ tools: { wait } }).run('await tool("wait")', { signal: stop.signal });
  expect([result.error.kind, seen.aborted]).toEqual(["aborted", true]);
});
