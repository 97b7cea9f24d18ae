import { dirname } from "node:path";
import { execa } from "execa";
import fc from "fast-check";
import { expect, test } from "vitest";
import { callFolder, pathsFor } from "../../src/base/paths.ts";
import { shellQuote } from "../../src/base/shell.ts";
import { oneLine } from "../../src/base/terminal-text.ts";
import { liaison } from "../support/machine.ts";

test("outside text cannot drive the terminal or start a new line", () => {
  fc.assert(fc.property(fc.string({ unit: "binary" }), (text) => !/\p{Cc}/u.test(oneLine(`${text}\u001b[2J\n\u009b`))));
});

test("any call id stays inside the calls folder", () => {
  const paths = pathsFor("prod", "/home/sam");
  const ids = fc.oneof(fc.string(), fc.constantFrom("..", ".", "../x", "a/b"));
  fc.assert(fc.property(ids, (id) => dirname(callFolder(paths, id)) === paths.calls));
});

test("a quoted word reaches the shell unchanged", async () => {
  const word = `it's "$(echo no)" \`echo no\` \\ *\n;`;
  expect((await execa("sh", ["-c", `printf %s ${shellQuote(word)}`])).stdout).toBe(word);
});

test("wrong usage exits with 2, and help with 0", async () => {
  expect(await liaison(["nonsense"])).toMatchObject({ exitCode: 2, stdout: "" });
  expect(await liaison(["--help"])).toMatchObject({ exitCode: 0, stdout: expect.stringContaining("Examples:") });
});
