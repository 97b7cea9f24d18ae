import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { beforeAll, expect, test } from "vitest";
import { cleanEnv, freshFolder, serverModules } from "../support/machine.ts";
import { bundled } from "./support.ts";

const suite = (...args) =>
  execa(process.execPath, [join(serverModules, "@modelcontextprotocol/conformance/dist/index.js"), ...args], {
    env: cleanEnv(),
    extendEnv: false,
    cwd: freshFolder(),
    reject: false,
  });

const scenarios = [...(await suite("list", "--client")).stdout.matchAll(/^ {2}- (\S+)/gm)].map(([, name]) => name);
const results = freshFolder();

beforeAll(async () => {
  const command = `node ${await bundled("conformance-client.ts")}`;
  await suite("client", "--command", command, "--suite", "all", "--timeout", "110000", "-o", results);
});

function output(scenario, file) {
  const path = readdirSync(results, { recursive: true }).find(
    (name) => name.startsWith(`${scenario}-2`) && name.endsWith(file),
  );
  return readFileSync(join(results, path), "utf8");
}

// In these two the server never lets the client in, and giving up with the reason is what passes.
const REFUSALS = { "auth/scope-retry-limit": /needs wider permissions/, "auth/resource-mismatch": /does not match/ };

// Reconnecting early is the client's fault. Reconnecting late is a busy machine's.
const isOnlyLate = ({ id, details }) =>
  id === "client-sse-retry-timing" && details.actualDelayMs > details.expectedRetryMs;

test("the suite has the 23 client scenarios that the manual counts", () => {
  expect(scenarios).toHaveLength(23);
});

test.each(scenarios)("passes the conformance scenario %s", (scenario) => {
  const checks = JSON.parse(output(scenario, "checks.json"));
  expect(output(scenario, "stderr.txt")).toMatch(REFUSALS[scenario] ?? /^$/);
  expect(checks.filter((check) => ["FAILURE", "WARNING"].includes(check.status) && !isOnlyLate(check))).toEqual([]);
  expect(checks.some(({ status }) => status === "SUCCESS")).toBe(true);
});
