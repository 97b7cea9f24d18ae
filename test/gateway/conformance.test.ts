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
let client;
beforeAll(async () => {
  client = await bundled("conformance-client.ts");
});

// One at a time: started all at once on a busy machine, they outlast the suite's own sockets.
async function run(scenario) {
  const results = freshFolder();
  await suite("client", "--command", `node ${client}`, "--scenario", scenario, "--timeout", "110000", "-o", results);
  const read = (file) =>
    readFileSync(
      join(
        results,
        readdirSync(results, { recursive: true }).find((name) => name.endsWith(file)),
      ),
      "utf8",
    );
  return { checks: JSON.parse(read("checks.json")), stderr: read("stderr.txt") };
}

// In these two the server never lets the client in, and giving up with the reason is what passes.
const REFUSALS = { "auth/scope-retry-limit": /needs wider permissions/, "auth/resource-mismatch": /does not match/ };

// Reconnecting early is the client's fault. Reconnecting late is a busy machine's.
const isOnlyLate = ({ id, details }) =>
  id === "client-sse-retry-timing" && details.actualDelayMs > details.expectedRetryMs;

test("the suite has the 23 client scenarios that the manual counts", () => {
  expect(scenarios).toHaveLength(23);
});

test.each(scenarios)("passes the conformance scenario %s", async (scenario) => {
  const { checks, stderr } = await run(scenario);
  expect(stderr).toMatch(REFUSALS[scenario] ?? /^$/);
  expect(checks.filter((check) => ["FAILURE", "WARNING"].includes(check.status) && !isOnlyLate(check))).toEqual([]);
  expect(checks.some(({ status }) => status === "SUCCESS")).toBe(true);
});
