import { expect, test } from "vitest";
import { cleanEnv, freshFolder, liaison, writeFiles } from "../support/machine.ts";

const FILES = {
  "clear.txt": "Dana: The event fires twice.\nMarcus: Bluebird has the same bug.\n",
  "private.txt": "Dana: Tests pass.\n\nMarcus: Good.\nDana: Keep this between us, okay?\n",
  "doubt.txt": "Dana: I talked to our lawyer about the footer link.\n",
  "team.md": "---\nprivacy:\n  phrases: [bluebird]\n---\n",
};

const scan = (args, { files = {}, env = {}, ...options } = {}) =>
  liaison(["scan", ...args], { env: cleanEnv(writeFiles(freshFolder(), { ...FILES, ...files }), env), ...options });
const rows = ({ stdout }) => stdout.split("\n").map((row) => JSON.parse(row));

test("prints a JSON line per file, and exits 0 whatever the verdict", async () => {
  const result = await scan(["clear.txt", "private.txt", "doubt.txt", "--json"]);
  expect(rows(result)).toEqual([
    { file: "clear.txt", verdict: "clear", category: null, line: null },
    { file: "private.txt", verdict: "silent", category: "explicit", line: 3 },
    { file: "doubt.txt", verdict: "caution", category: "legal", line: 1 },
  ]);
  expect(result).toMatchObject({ exitCode: 0, stderr: "" });
});

test("shows the line, the category and the evidence, in colour only where it is wanted", async () => {
  const { stdout } = await scan(["private.txt"]);
  expect(stdout).toContain("silent at line 3, explicit");
  expect(stdout).toContain("L3 Dana: Keep this between us, okay?");
  expect(stdout).not.toContain("\u001b");
  expect((await scan(["private.txt"], { env: { FORCE_COLOR: "1" } })).stdout).toContain(
    "\u001b[31mKeep this between us\u001b[39m",
  );
});

test("reads standard input, and lets nothing in it drive the terminal", async () => {
  const { stdout } = await scan(["-"], { input: "Dana: off the record \u001b[2J okay\nMarcus: Yes.\n" });
  expect(stdout).toContain("silent at line 1");
  expect(stdout).not.toContain("\u001b");
});

test("uses --context, or else the user's own context.md", async () => {
  const custom = [{ file: "clear.txt", verdict: "silent", category: "custom", line: 2 }];
  expect(rows(await scan(["clear.txt", "--json", "--context", "team.md"]))).toEqual(custom);
  expect(rows(await scan(["clear.txt", "--json"], { files: { ".tuple/context.md": FILES["team.md"] } }))).toEqual(
    custom,
  );
});

test("a missing --context file is an error, and broken settings are pointed out", async () => {
  expect(await scan(["clear.txt", "--context", "nope.md"])).toMatchObject({
    exitCode: 1,
    stdout: "",
    stderr: expect.stringContaining("nope.md"),
  });
  const broken = await scan(["clear.txt", "--context", "bad.md"], { files: { "bad.md": "---\ncap: three\n---\n" } });
  expect(broken.stderr).toContain("bad.md line 2");
});

test("a file that cannot be read fails the run without losing the others", async () => {
  const result = await scan(["nope.txt", "private.txt", "--json"]);
  expect(rows(result)).toMatchObject([{ file: "private.txt" }]);
  expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("nope.txt") });
});

test.each([[[]], [["-", "-"]], [["clear.txt", "--nope"]]])("%j is wrong usage", async (args) => {
  expect((await scan(args)).exitCode).toBe(2);
});
