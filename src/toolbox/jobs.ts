import type { ToolResult } from "../gateway/types.ts";
import type { Limits, ScriptResult } from "../sandbox/types.ts";
import { argumentsFor, readCall } from "./schema/words.ts";
import type { Catalog, RuntimeOptions, SearchResult, ServerListing } from "./types.ts";

/** Where a command's servers come from. */
export interface Source extends RuntimeOptions {
  /** Use whatever Claude Code has, with these extra settings, in place of our own connections. */
  claude?: { settings?: string | undefined } | undefined;
}

/** The work of one shell command. It is plain data, so that it can be done here or by the daemon. */
export interface Jobs {
  list: { input: { servers?: string[] | undefined }; output: ServerListing[] };
  search: { input: { query: string; limit: number }; output: SearchResult };
  call: { input: { tool: string; words: string[]; timeout?: number | undefined }; output: ToolResult };
  exec: { input: { code: string; limits: Partial<Limits> }; output: ScriptResult };
}

export interface Job<Kind extends keyof Jobs = keyof Jobs> {
  kind: Kind;
  input: Jobs[Kind]["input"];
}

export interface Outcome<Kind extends keyof Jobs = keyof Jobs> {
  output: Jobs[Kind]["output"];
  warnings: string[];
}

export interface Workplace {
  catalog: Catalog;
  store: Map<string, unknown>;
  signal?: AbortSignal;
}

const WORK: { [Kind in keyof Jobs]: (input: Jobs[Kind]["input"], place: Workplace) => Promise<Jobs[Kind]["output"]> } =
  {
    list: ({ servers }, { catalog }) => catalog.list(servers),
    search: ({ query, limit }, { catalog }) => catalog.search(query, { limit }),

    async call({ tool, words, timeout }, { catalog, signal }): Promise<ToolResult> {
      const typed = readCall(tool, words);
      const { address, inputSchema } = await catalog.describe(typed.address);
      const args = argumentsFor(typed.entries, address, inputSchema);
      return (await catalog.callTool(address, args, { timeout, signal })).raw;
    },

    async exec({ code, limits }, { catalog, store, signal }): Promise<ScriptResult> {
      const { createSandbox } = await import("./sandbox.ts");
      return createSandbox({ runtime: catalog, store, limits }).run(code, { signal });
    },
  };

export function doJob<Kind extends keyof Jobs>(job: Job<Kind>, place: Workplace): Promise<Jobs[Kind]["output"]> {
  return WORK[job.kind](job.input, place);
}
