import { join } from "node:path";
import { expect, test } from "vitest";
import { Activity } from "../../src/toolbox/serve/activity.ts";
import { root, until } from "../support/machine.ts";
import { everything, mirror, served, user } from "./support.ts";

const wait = 50_000;
const open = async (servers) => (await served(user(servers), ["--protocol"])).use;

test("resources, templates, prompts, subscriptions and logs work against the real server", async () => {
  const use = await open({ everything });
  const server = "everything";
  const [{ uri }] = (await use("resources", { server, action: "list" })).json().resources;
  expect((await use("resources", { server, action: "read", uri })).content[0].resource).toMatchObject({ uri });
  const { templates } = (await use("resources", { server, action: "templates" })).json();
  const filled = templates[0].uriTemplate.replace(/\{.*\}/, "7");
  expect((await use("resources", { server, action: "read", uri: filled })).text).toContain("Resource 7");

  expect((await use("prompts", { server })).json().prompts.map(({ name }) => name)).toContain("args-prompt");
  expect((await use("prompts", { server, name: "args-prompt", arguments: { city: "Oslo" } })).text).toMatch(
    /^user: .*Oslo/,
  );

  await use("resources", { server, action: "subscribe", uri });
  await use("call", { tool: "everything.toggle-subscriber-updates" });
  await until(async () => (await use("activity", { sources: ["notification"], wait })).text.includes(`"uri":"${uri}"`));
  expect((await use("activity", { sources: ["log"], server, wait })).text).toMatch(/"source":"log".*Subscribe/);
  expect((await use("activity", { sources: ["stderr"] })).text).toContain("Starting default (STDIO) server");
  await use("resources", { server, action: "unsubscribe", uri });
  expect((await use("resources", { server, action: "list" })).json().subscribed).toEqual([]);
});

test("a subscription works on the stateless revision too", async () => {
  const use = await open({ notes: { command: "node", args: [join(root, "test/toolbox/fixtures/watched.mjs")] } });
  expect((await use("resources", { server: "notes", action: "subscribe", uri: "note://1" })).isError).toBeFalsy();
  await use("call", { tool: "notes.touch" });
  expect((await use("activity", { sources: ["notification"], wait })).text).toContain("note://1");
});

test("a call that needs an answer becomes a task, and ends once the client has answered", async () => {
  const use = await open({ everything });
  const sampling = await use("call", { tool: "everything.trigger-sampling-request", arguments: { prompt: "a haiku" } });
  const { task, requests } = sampling.json();
  expect(JSON.stringify(requests[0].params.messages)).toContain("a haiku");
  expect(sampling.text).toContain(`[Pending: requests to answer: ${requests[0].id}; tasks working: ${task}`);
  await use("requests", { id: requests[0].id, text: "An old silent pond" });
  expect((await use("tasks", { action: "result", id: task, wait })).text).toContain("An old silent pond");

  const script = (
    await use("exec", { code: "return mcp.everything.triggerElicitationRequest()", timeout: 100_000 })
  ).json();
  const [{ id, kind }] = (await use("requests")).json();
  expect(kind).toBe("elicitation");
  expect(await use("requests", { id, content: {} })).toMatchObject({
    isError: true,
    text: expect.stringContaining('"name"'),
  });
  await use("requests", { id, content: { name: "Ada" } });
  expect((await use("tasks", { action: "result", id: script.task, wait })).text).toContain("Name: Ada");

  const declined = (await use("call", { tool: "everything.trigger-elicitation-request" })).json();
  await use("requests", { id: declined.requests[0].id, action: "decline" });
  expect((await use("tasks", { action: "result", id: declined.task, wait })).text).toContain("declined");
});

test("background tasks end, fail or are cancelled, and a server's life shows as activity", async () => {
  const server = mirror();
  const use = await open({ chat: server.entry });
  const start = async (args) => (await use("tasks", { action: "start", ...args })).json().task;
  const result = (id) => use("tasks", { action: "result", id, wait });
  const hanging = await start({ tool: "chat.hang" });
  expect((await result(await start({ code: "return 6 * 7" }))).json()).toBe(42);
  await until(() => server.calls().includes("hang"));
  await use("tasks", { action: "cancel", id: hanging });
  await until(() => server.cancellations() === 1);
  expect((await result(await start({ tool: "chat.die" }))).isError).toBe(true);
  expect((await use("tasks", { action: "list" })).json().map(({ status }) => status)).toEqual([
    "cancelled",
    "completed",
    "failed",
  ]);
  expect((await use("activity", { sources: ["lifecycle"] })).text).toMatch(
    /"connected".*"pid":\d+[\s\S]*"reason":"lost"/,
  );
});

test("a timer wakes a client that is waiting, and is noted on other results until it is read", async () => {
  const use = await open({});
  const waiting = use("activity", { wait });
  await use("timers", { action: "set", after: 1, message: "tea" });
  expect((await waiting).json()).toMatchObject({ source: "timer", message: "tea" });
  expect((await use("search")).text).not.toContain("Pending");

  const { id } = (await use("timers", { action: "set", after: 0, repeat: true })).json();
  await until(async () => /unread activity: ([2-9]|\d\d+) timer/.test((await use("search")).text));
  expect((await use("timers", { action: "cancel", id })).json()).toEqual([]);
});

test("a flood of logs pushes out only older logs, and a cancelled wait loses nothing", async () => {
  const activity = new Activity();
  activity.add("timer", { message: "tea" });
  for (let n = 0; n < 1000; n++) activity.add("log", { data: "x".repeat(n * 10) });
  expect(await activity.take({}, 0, AbortSignal.abort())).toEqual([]);
  expect(activity.counts()).toEqual(["1 timer", "200 log"]);
  const lines = await activity.take({}, 0, new AbortController().signal);
  expect(lines.slice(0, 2).map((line) => JSON.parse(line))).toMatchObject([
    { droppedForLackOfRoom: 800 },
    { message: "tea" },
  ]);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(4200);
});
