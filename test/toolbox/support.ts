import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { onTestFinished } from "vitest";
import { cleanEnv, freshFolder, liaison, liaisonBin, root, serverModules, writeFiles } from "../support/machine.ts";

const real = (name) => join(serverModules, "@modelcontextprotocol", name, "dist/index.js");

export const everything = { command: "node", args: [real("server-everything")] };
export const memory = () => ({
  command: "node",
  args: [real("server-memory")],
  env: { MEMORY_FILE_PATH: join(freshFolder(), "memory.jsonl") },
});

/** An entry for the mirror server, and what its journal says has happened. */
export function mirror() {
  const journal = join(freshFolder(), "journal");
  const noted = (kind) =>
    (existsSync(journal) ? readFileSync(journal, "utf8").split("\n") : [])
      .filter((line) => line.startsWith(`${kind} `))
      .map((line) => line.slice(kind.length + 1));
  return {
    entry: { command: "node", args: [join(root, "test/toolbox/fixtures/mirror.mjs"), journal] },
    pids: () => noted("start").map(Number),
    calls: () => noted("call"),
    cancellations: () => noted("notifications/cancelled").length,
  };
}

/** A user with these servers in servers.json, and `liaison mcp` as they would run it. */
export function user(mcpServers = {}, settings = {}, env = cleanEnv()) {
  writeFiles(env.HOME, { ".tuple/liaison/servers.json": { mcpServers, ...settings } });
  const run = (args, options = {}) => liaison(["mcp", ...args], { env, ...options });
  return { env, home: env.HOME, file: join(env.HOME, ".tuple/liaison/servers.json"), run, mcp: (...args) => run(args) };
}

/** An SDK client of `liaison mcp serve`, closed when the test ends. */
export async function served({ env }, flags = [], clientOptions = {}) {
  const client = new Client({ name: "test", version: "1" }, clientOptions);
  const args = [liaisonBin, "mcp", "serve", ...flags];
  const transport = new StdioClientTransport({ command: process.execPath, args, env, cwd: env.HOME, stderr: "ignore" });
  await client.connect(transport);
  onTestFinished(() => client.close());
  const use = async (name, args = {}, options = {}) => {
    const result = await client.callTool({ name, arguments: args }, options);
    const text = result.content.map((block) => block.text ?? block.resource?.text ?? `[${block.type}]`).join("\n");
    return { ...result, text, json: () => JSON.parse(result.content[0].text) };
  };
  return { client, use, pid: transport.pid };
}
