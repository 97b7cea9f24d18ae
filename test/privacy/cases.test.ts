import { readdirSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { runSet, tally } from "../../scripts/eval-set.ts";
import { cleanEnv, freshFolder, root, writeFiles } from "../support/machine.ts";

test("the gate does no worse than its floor on the model-written cases", () => {
  const folder = join(root, "test", "privacy", "cases");
  const outcomes = readdirSync(folder).flatMap((name) => (name.endsWith(".jsonl") ? runSet(join(folder, name)) : []));
  const secret = tally(outcomes.filter((outcome) => outcome.expect === "trip"));
  const ordinary = tally(outcomes.filter((outcome) => outcome.expect === "clear"));
  expect(outcomes.length).toBeGreaterThanOrEqual(300);
  expect(secret.silent / secret.cases).toBeGreaterThanOrEqual(0.9);
  expect(secret.noticed / secret.cases).toBeGreaterThanOrEqual(0.95);
  expect(ordinary.silent / ordinary.cases).toBeLessThanOrEqual(1 / 40);
  expect(ordinary.noticed / ordinary.cases).toBeLessThanOrEqual(0.11);
});

const row = (id, kind, text) => JSON.stringify({ id, expect: kind, lines: [{ speaker: "A", text }] });

function evaluate(set, ...flags) {
  const home = writeFiles(freshFolder(), { "set.jsonl": set.join("\n") });
  const args = ["--import", "tsx", "scripts/eval.ts", join(home, "set.jsonl"), ...flags];
  return execa(process.execPath, args, { cwd: root, env: cleanEnv(home), extendEnv: false, reject: false });
}

test("eval counts each outcome against its target, and lists the misses", async () => {
  const set = [row("a", "trip", "Off the record."), row("b", "trip", "Nice day."), row("c", "clear", "Run it.")];
  const { stdout } = await evaluate(set, "--misses");
  expect(stdout).toMatch(/private, silent +1\/2 +50.0% +MISSES/);
  expect(stdout).toMatch(/ordinary, silent +0\/1 +0.0% +meets/);
  expect(stdout).toContain("b: expected trip, got clear");
});

test("eval names the line that is no case", async () => {
  const result = await evaluate([row("a", "clear", "Run it."), "{}"]);
  expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("set.jsonl line 2") });
});
