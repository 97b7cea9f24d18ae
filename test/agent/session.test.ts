import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Session } from "../../src/agent/claude/session.ts";
import { Inbox } from "../../src/agent/inbox.ts";
import { Turns } from "../../src/agent/turns.ts";
import { Waker } from "../../src/agent/waker.ts";
import { VirtualClock } from "../../src/base/virtual-clock.ts";
import { formatLine } from "../../src/transcript/line-format.ts";
import { freshFolder } from "../support/machine.ts";

async function started({ tools = true, hooks = true } = {}) {
  const clock = new VirtualClock();
  const lines = [];
  const inbox = new Inbox({ lines, format: (line) => formatLine(line, 0), overview: () => [], withheld: () => false });
  const turns = new Turns(inbox, new Waker(clock, () => 30_000));
  const [typed, looked, notices] = [[], [], []];
  turns.onEnded.add((seen) => looked.push(seen?.throughLine));
  const desk = {
    typed: async (line) => void typed.push(line),
    hasNotices: () => notices.length > 0,
    takeNotices: () => notices.splice(0).join("\n"),
  };
  const bell = join(freshFolder(), "bell");
  const session = new Session(turns, desk, clock, bell);
  const hook = (name, fields = {}) => session.hook({ hook_event_name: name, ...fields });
  session.launching();
  if (hooks) await hook("SessionStart", { session_id: "s", source: "startup" });
  if (tools) session.toolsListed();
  return {
    ...{ clock, session, hook, typed, looked, notices, bell },
    collect: async () => (await hook("FileChanged")).wake,
    deliver: (wake) => hook("UserPromptSubmit", { prompt: `<task-notification></task-notification>\n${wake}` }),
    say(text) {
      lines.push({ n: lines.length + 1, at: 0, speaker: "Dana", text });
      turns.waker.wakeNow();
    },
  };
}

test("the model is not woken before it has the helper's tools", async () => {
  const { session, bell, collect } = await started({ tools: false });
  expect([existsSync(bell), await collect()]).toEqual([false, undefined]);
  session.toolsListed();
  expect([existsSync(bell), await collect()]).toEqual([true, expect.any(String)]);
});

test("a turn vouches only for lines that were put to the model before it ended", async () => {
  const { say, collect, deliver, hook, looked, clock } = await started();
  say("First.");
  await deliver(await collect());
  say("Second.");
  await clock.advance(16_000);
  const queued = await collect();
  await hook("Stop");
  await deliver(queued);
  await hook("Stop");
  expect(looked).toEqual([1, 2]);
});

test("a turn that fails vouches for nothing", async () => {
  const { say, collect, deliver, hook, looked } = await started();
  say("First.");
  await deliver(await collect());
  await hook("StopFailure", { error: "server_error" });
  expect(looked).toEqual([]);
});

test("a wake that never reaches the model is sent again", async () => {
  const { say, collect, clock } = await started();
  say("First.");
  await collect();
  await clock.advance(46_000);
  expect(await collect()).toContain("First.");
});

test("a wake is never taken for typing", async () => {
  const { deliver, hook, typed } = await started();
  await deliver("send p1");
  await hook("UserPromptSubmit", { prompt: "send p2" });
  expect(typed).toEqual(["send p2"]);
});

test("a notice is shown without calling the model", async () => {
  const { collect, deliver, hook, notices, session } = await started();
  await deliver(await collect());
  await hook("Stop");
  notices.push("p1 sent");
  session.showNotices();
  expect((await deliver(await collect())).output).toEqual({
    continue: false,
    stopReason: expect.stringContaining("p1 sent"),
  });
});

test.each([{ hooks: true }, { hooks: false }])(
  "with wakes that nobody collects, it turns to polling (%o)",
  async (options) => {
    const { session, clock } = await started(options);
    await clock.advance(10_000);
    expect(session.polling).toBe(false);
    await clock.advance(15_000);
    expect(session.polling).toBe(true);
  },
);
