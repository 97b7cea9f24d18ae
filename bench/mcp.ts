// Needs a build, and `node scripts/bootstrap.mjs test/servers bench`. To run it alone: npx tsx bench/mcp.ts
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { execa } from "execa";
import { dropIn, root } from "../scripts/bundle.ts";
import { type Row, rowText, type Sample, sideBySide, timed } from "./measure.ts";

const LIAISON = join(dropIn, "liaison");
const MCPORTER = join(root, "bench/node_modules/.bin/mcporter");
const EVERYTHING = join(root, "test/servers/node_modules/@modelcontextprotocol/server-everything/dist/index.js");
const STARTS = 15;
const CALLS = 2000;
const LIST_BYTES = 2000;

/** A home folder of its own, with server-everything in a configuration file that both programs read. */
interface Place {
  env: Record<string, string>;
  config(extra?: object): string;
}

export async function mcpRows(): Promise<Row[]> {
  const home = mkdtempSync(join(tmpdir(), "lb-"));
  const config = (extra?: object): string => {
    const file = join(home, extra ? "warm.json" : "cold.json");
    const everything = { command: process.execPath, args: [EVERYTHING], ...extra };
    writeFileSync(file, JSON.stringify({ mcpServers: { everything }, imports: [] }));
    return file;
  };
  const place = { env: { HOME: home, PATH: `${dirname(process.execPath)}:/usr/bin:/bin` }, config };
  try {
    return [...(await serveRows(place)), ...(await callRows(place))];
  } finally {
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function serveRows({ env, config }: Place): Promise<Row[]> {
  const serve = [LIAISON, "mcp", "serve", "--config", config()];
  const connect = async (args: string[]): Promise<Client> => {
    const client = new Client({ name: "bench", version: "1" });
    await client.connect(new StdioClientTransport({ command: process.execPath, args, env, stderr: "ignore" }));
    return client;
  };
  const start =
    (args: string[]): Sample =>
    async () => {
      const began = performance.now();
      const client = await connect(args);
      await client.listTools();
      const took = performance.now() - began;
      await client.close();
      return took;
    };
  const starts = await sideBySide({ ours: start(serve), theirs: start([EVERYTHING]) }, STARTS);

  const [ours, theirs] = await Promise.all([connect(serve), connect([EVERYTHING])]);
  try {
    const message = { message: "hi" };
    const echo =
      (client: Client, name: string, args: Record<string, unknown>): Sample =>
      () =>
        timed(async () => expectEcho(JSON.stringify(await client.callTool({ name, arguments: args }))));
    const through = echo(ours, "call", { tool: "everything.echo", arguments: message });
    const calls = await sideBySide({ ours: through, theirs: echo(theirs, "echo", message) }, CALLS, 50);
    const bytes = Buffer.byteLength(JSON.stringify(await ours.listTools()));
    const baseline = "a direct SDK client";
    return [
      { measure: "mcp serve: warm call", baseline, unit: "ms", ...calls, target: 2 },
      { measure: "mcp serve: start to tools/list", baseline, unit: "ms", ...starts, target: 0.5 },
      {
        measure: "mcp serve: size of tools/list",
        baseline: "its budget",
        unit: "bytes",
        ours: bytes,
        theirs: LIST_BYTES,
        target: 1,
      },
    ];
  } finally {
    await Promise.all([ours.close(), theirs.close()]);
  }
}

async function callRows({ env, config }: Place): Promise<Row[]> {
  const run = async (...args: string[]): Promise<string> =>
    (await execa(process.execPath, args, { env, extendEnv: false, cwd: env.HOME, stdin: "ignore" })).stdout;
  const compare = (file: string): ReturnType<typeof sideBySide> => {
    const call =
      (...program: string[]): Sample =>
      () =>
        timed(async () => expectEcho(await run(...program, "--config", file, "call", "everything.echo", "message=hi")));
    return sideBySide({ ours: call(LIAISON, "mcp"), theirs: call(MCPORTER) }, STARTS);
  };
  const cold = await compare(config());

  const kept = config({ lifecycle: "keep-alive" });
  const daemons = (action: string): Promise<string>[] =>
    [[LIAISON, "mcp"], [MCPORTER]].map((program) => run(...program, "--config", kept, "daemon", action));
  try {
    await Promise.all(daemons("start"));
    const warm = await compare(kept);
    return [
      { measure: "mcp call: cold", baseline: "mcporter", unit: "ms", ...cold, target: 0.8 },
      { measure: "mcp call: warm daemon", baseline: "mcporter with its daemon", unit: "ms", ...warm, target: 0.8 },
    ];
  } finally {
    await Promise.allSettled(daemons("stop"));
  }
}

/** A failure would be quick, and must not count as speed. */
function expectEcho(answer: string): void {
  if (!answer.includes("Echo: hi")) throw new Error(`Expected an echo, got: ${answer}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) for (const row of await mcpRows()) console.log(rowText(row));
