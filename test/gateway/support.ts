import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, onTestFinished } from "vitest";
import { parseServer } from "../../src/gateway/config/server.ts";
import { createGateway } from "../../src/gateway/gateway.ts";
import { GatewayError } from "../../src/gateway/types.ts";
import { cleanEnv, freshFolder, root, serverModules, writeFiles } from "../support/machine.ts";

export const READ = { effect: "read" };
export const WRITE = { effect: "write" };
export const everything = join(serverModules, "@modelcontextprotocol/server-everything/dist/index.js");
export const fixture = (name) => join(root, "test/gateway/fixtures", name);

export function config(name, entry, scope = "liaison") {
  return parseServer({ name, scope, source: "servers.json" }, entry, { env: {} });
}

/** A gateway to these `mcpServers` entries, closed when the test ends. */
export function gatewayTo(entries, { scope, ...options } = {}) {
  const servers = Object.entries(entries).map(([name, entry]) => config(name, entry, scope));
  const gateway = createGateway({ servers, stateFolder: freshFolder(), env: cleanEnv(), ...options });
  const events = [];
  gateway.onEvent((event) => events.push(event));
  onTestFinished(() => gateway.close());
  return Object.assign(gateway, { events });
}

/** An entry for the misbehaving stdio server, and what its journal says has happened. */
export function quirky(...quirks) {
  const journal = join(freshFolder(), "journal");
  const read = (kind) =>
    (existsSync(journal) ? readFileSync(journal, "utf8").split("\n") : [])
      .filter((line) => line.startsWith(`${kind} `))
      .map((line) => line.slice(kind.length + 1));
  return {
    entry: { command: "node", args: [fixture("quirky.mjs"), journal, ...quirks] },
    pids: () => read("start").map(Number),
    calls: () => read("call"),
    lists: () => read("list"),
  };
}

export async function failureOf(work) {
  const outcome = await work.catch((error) => error);
  expect(outcome).toBeInstanceOf(GatewayError);
  return outcome;
}

/** A zombie has ended: it only waits for a parent that, in a container, may never come. */
export function isRunning(pid) {
  try {
    return !execFileSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" })
      .trim()
      .startsWith("Z");
  } catch {
    return false;
  }
}

export const textOf = (result) => result.content.map((block) => block.text).join("|");

/** Bundles a fixture that imports the gateway, so that it runs on plain Node. */
export async function bundled(name) {
  const folder = writeFiles(freshFolder(), { "package.json": { type: "module", version: "0.0.0" } });
  const outfile = join(folder, "lib", "main.js");
  const banner = { js: 'import { createRequire as make } from "node:module"; const require = make(import.meta.url);' };
  await build({
    entryPoints: [fixture(name)],
    outfile,
    banner,
    bundle: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
  });
  return outfile;
}
