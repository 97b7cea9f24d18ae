import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { claimCall } from "../../src/launch/lock.ts";
import { faultyCall } from "../faults/rig.ts";
import { cleanEnv, liaison, liaisonBin, until, writeFiles } from "../support/machine.ts";
import { entry, move, storedCall } from "../support/stored-call.ts";
import { openTerminal } from "../support/tmux.ts";

const SILENCE = { by: "user", reason: "you asked for it", category: null, line: null } as const;

function withDrafts(...bodies) {
  const call = faultyCall(onTestFinished);
  const { ledger } = storedCall(call.home, "call-1", bodies);
  const review = (...args) => liaison(["review", ...args], { env: cleanEnv(call.home) });
  return { ...call, writer: ledger, review };
}

describe("with flags", () => {
  test("lists each unsent post with its target, text, reason and lines, and cannot be made to drive the terminal", async () => {
    const { review, writer } = withDrafts("One \x1b[2Jline.\np9 sent → #general", "Two.");
    move(writer, "p2", { status: "sending", by: "user" }, "unknown");
    writer.add(entry("Three.", { status: "held" }));
    const { stdout, stderr, exitCode } = await review();
    expect(stdout).toContain("p1 draft → #eng-api (chat)\n  │ One \ufffd[2Jline.\n  │ p9 sent → #general");
    expect(stdout).toMatch(/confidence 0.85 is under 0.95\n {2}L1 \[00:05\] Dana Okafor/);
    expect(stdout).toMatch(/p3 draft.*the liaison stopped while it was held/s);
    expect([stderr, exitCode]).toEqual([expect.stringContaining("p2 may or may not have reached #eng-api"), 0]);
  });

  test("sends, drops and edits, and prints what became of each as JSON", async () => {
    const { review, board } = withDrafts("One.", "Two.", "Three.");
    const flags = ["--send", "P1, p1", "--drop", "p2", "--edit", "p3", "--body", "Tres.", "--target", "API-7"];
    expect(JSON.parse((await review("call", ...flags, "--json")).stdout)).toMatchObject({
      call: "call-1",
      posts: [
        { id: "p4", status: "draft", kind: "ticket", target: "API-7", body: "Tres." },
        { id: "p2", status: "dropped" },
        { id: "p1", status: "sent", automatic: false, receipt: { link: "https://board.example/m1" } },
      ],
    });
    expect(await review("--send", "p1")).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(/already sent/) });
    expect(board.received()).toEqual(["One."]);
  });

  test("keeps a post that could not be sent, says why, and sends it once the cause is gone", async () => {
    const { review, board, home } = withDrafts("One.");
    const servers = readFileSync(join(home, ".tuple/liaison/servers.json"));
    writeFiles(home, { ".tuple/liaison/servers.json": { mcpServers: { board: { command: "no-such-server" } } } });
    const failed = await review("--send", "p1");
    expect(failed).toMatchObject({ exitCode: 1, stdout: expect.stringMatching(/p1 failed.*no-such-server/s) });
    writeFiles(home, { ".tuple/liaison/servers.json": servers });
    expect((await review("--send", "p1")).exitCode).toBe(0);
    expect(board.received()).toEqual(["One."]);
  });

  test.each([
    [["--send", "p1,p9"], 1, "no post p9"],
    [["", "--send", "p1"], 1, 'There is no call ""'],
    [["--edit", "p1", "--body", " "], 1, "needs text"],
    [["--edit", "p1", "--body", "Sam is being fired on Friday."], 1, "cannot be posted"],
    [["--send", "p1", "--drop", "p1"], 2, "more than one"],
    [["--send", ""], 2, "looks like p2"],
    [["--edit", "p1"], 2, "goes with --body"],
    [["--list", "--drop", "p1"], 2, "changes nothing"],
  ])("changes nothing on %j", async (args, exitCode, message) => {
    const { review, statuses } = withDrafts("One.");
    expect(await review(...args)).toMatchObject({ exitCode, stderr: expect.stringContaining(message) });
    expect(statuses()).toEqual(["draft"]);
  });

  test("never takes a bare p1 for an earlier call's", async () => {
    const { review, home, statuses } = withDrafts("One.");
    storedCall(home, "call-2", [], { at: Date.now() + 60_000 });
    expect(await review("--send", "p1")).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(/name the call/) });
    expect((await review()).stdout).toMatch(/call-1.*p1 draft/s);
    expect(statuses()).toEqual(["draft"]);
  });

  test("refuses to send while a silent call runs, and sends under a warning after it", async () => {
    const { review, writer, folder, board } = withDrafts("One.");
    writer.silence(SILENCE);
    const lock = await claimCall(folder);
    expect(await review("--send", "p1")).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(/call is silent/),
    });
    expect(board.entries("started")).toEqual([]);
    lock.release();
    expect(await review("--send", "p1")).toMatchObject({ exitCode: 0, stderr: expect.stringMatching(/went silent/) });
    expect(board.received()).toEqual(["One."]);
  });
});

describe("in a terminal", () => {
  const CHOICES = ["Skip", "Send", "Edit", "Retarget", "Drop"];

  async function walk({ home }, extra = {}) {
    const terminal = await openTerminal([liaisonBin, "review"], cleanEnv(home, extra), { columns: 100 });
    onTestFinished(terminal.close);
    const choose = async (id, choice) => {
      await terminal.sees(`◆  What about ${id}?`);
      await terminal.press(...Array(CHOICES.indexOf(choice)).fill("Down"), "Enter");
    };
    return { ...terminal, choose };
  }

  test("the user can skip, drop, edit, retarget and send", async () => {
    const call = withDrafts("One.", "Two.", "Three.");
    const editor = writeFiles(call.home, { "edit.sh": 'printf "%s\\n" "$(cat "$2") $1" > "$2"' });
    const terminal = await walk(call, { EDITOR: `sh ${editor}/edit.sh Edited.` });
    await terminal.choose("p1", "Skip");
    await terminal.choose("p2", "Drop");
    await terminal.choose("p3", "Edit");
    await terminal.choose("p4", "Retarget");
    await terminal.sees("Where to?");
    await terminal.type("#eng-infra");
    await terminal.choose("p5", "Send");
    const screen = await terminal.sees("1 draft kept for `liaison review call-1`");
    expect(screen).toContain("p5 sent → #eng-infra (chat): board, https://board.example/m1");
    expect(call.board.entries("stored")).toMatchObject([{ to: "#eng-infra", text: "Three. Edited." }]);
    expect(call.statuses()).toEqual(["draft", "dropped", "dropped", "dropped", "sent"]);
    expect(readdirSync(call.folder).filter((name) => name.startsWith("draft"))).toEqual([]);
    await until(terminal.exited);
  });

  test("a failing editor changes nothing, a post dealt with elsewhere is passed over, and Ctrl-C keeps the rest", async () => {
    const call = withDrafts("One.", "Two.", "Three.");
    const terminal = await walk(call, { EDITOR: "false" });
    await terminal.choose("p1", "Edit");
    await terminal.sees("The editor (false) failed");
    move(call.writer, "p2", "dropped");
    await terminal.choose("p1", "Skip");
    await terminal.sees("◆  What about p3?");
    await terminal.press("C-c");
    expect(await terminal.sees("2 drafts kept")).not.toContain("Two.");
  });

  test("a silent call refuses sends while it runs, and asks twice once it is over", async () => {
    const call = withDrafts("One.");
    call.writer.silence(SILENCE);
    const lock = await claimCall(call.folder);
    const terminal = await walk(call);
    await terminal.sees("Nothing can be sent until it ends");
    await terminal.choose("p1", "Send");
    await terminal.sees(/Not sent: the call is silent.*◆ {2}What/s);

    lock.release();
    await terminal.choose("p1", "Send");
    await terminal.sees(/make sure that nothing in them is private.*◆ {2}Send p1 all the same/s);
    await terminal.press("Enter");
    await terminal.choose("p1", "Send");
    await terminal.sees("◆  Send p1 all the same");
    expect(call.board.received()).toEqual([]);
    await terminal.press("y");
    await terminal.sees("Nothing is left to review");
    expect(call.board.received()).toEqual(["One."]);
  });

  test("it opens by itself when a call ends with a draft", async () => {
    const { home, tuple, decide, reaches } = faultyCall(onTestFinished);
    const env = cleanEnv(home, { ...tuple.triggerEnv, LIAISON_TERMINAL: "inline" });
    decide("invoices", 3);
    const terminal = await openTerminal([liaisonBin, "trigger"], { ...env, PATH: `${home}/bin:${env.PATH}` });
    onTestFinished(terminal.close);
    await reaches("draft");
    tuple.end();
    await terminal.sees(/Call summary.*1 draft from call call-1.*What about p1/s);
  });
});
