import { setMaxListeners } from "node:events";
import { LiaisonError } from "../base/errors.ts";
import { isRecord } from "../base/json.ts";
import { runScript } from "../sandbox/run.ts";
import type { HostFunction, Limits, ScriptResult } from "../sandbox/types.ts";
import { matchName, unknownName } from "./names.ts";
import type { CallResult } from "./result.ts";
import { fitArguments } from "./schema/fit.ts";
import type { Catalog } from "./types.ts";

/** A tool of the host's own. What it returns must be JSON. */
export type LocalTool = (args: Record<string, unknown>, context: { signal: AbortSignal }) => unknown;

/** Names are the tool's own, however the script spelled them, so a hook can compare them as they are. */
export interface ToolCall {
  address: string;
  args: Record<string, unknown>;
}

/** A hook that returns nothing changes nothing. One that throws fails the call. */
// biome-ignore lint/suspicious/noConfusingVoidType: a hook may be a function with no return statement
type Hook<Call, Verdict> = (call: Call) => Verdict | void | Promise<Verdict | void>;

export interface SandboxOptions {
  /** Lets scripts use this runtime's servers. */
  runtime?: Catalog;
  tools?: Record<string, LocalTool>;
  limits?: Partial<Limits>;
  /** For a `store` that starts with something in it, or that several sandboxes share. */
  store?: Map<string, unknown>;
  /** May refuse the call with a reason, rewrite its arguments, or answer in the tool's place. */
  beforeCall?: Hook<ToolCall, { deny: string } | { args: Record<string, unknown> } | { answer: unknown }>;
  afterCall?: Hook<ToolCall & { answer: unknown }, { answer: unknown }>;
  /** May turn the tool's failure into an answer. */
  onError?: Hook<ToolCall & { error: unknown }, { answer: unknown }>;
}

export interface Sandbox {
  run(code: string, options?: { signal?: AbortSignal; limits?: Partial<Limits> }): Promise<ScriptResult>;
  /** Takes effect at once, in running scripts too. */
  addTool(address: string, tool: LocalTool): void;
  removeTool(address: string): void;
  /** The scripts' `store`. */
  readonly store: Map<string, unknown>;
}

// Without the exceptions, awaiting or printing `mcp.server` would call a tool.
const PRELUDE = `{
  const call = tool;
  const named = (make) => new Proxy({}, {
    get: (_, name) => (typeof name === "symbol" || name === "then" || name === "toJSON" ? undefined : make(name)),
  });
  globalThis.mcp = named((server) => named((name) => (args) => call(server + "." + name, args)));
}`;

export function createSandbox(options: SandboxOptions = {}): Sandbox {
  const { store = new Map(), runtime, beforeCall, afterCall, onError } = options;
  const tools = new Map(Object.entries(options.tools ?? {}));

  async function find(wanted: string, args: ToolCall["args"]): Promise<{ call: ToolCall; perform: LocalTool }> {
    const local = matchName(wanted, [...tools.keys()]);
    const perform = local === undefined ? undefined : tools.get(local);
    if (local !== undefined && perform) return { call: { address: local, args }, perform };
    if (!runtime) throw unknownName(wanted, [...tools.keys()], "tool");
    const { address, inputSchema } = await runtime.describe(wanted);
    return {
      call: { address, args: fitArguments(args, inputSchema) },
      perform: async (args, { signal }) => answerOf(address, await runtime.callTool(address, args, { signal })),
    };
  }

  async function callTool(address: unknown, args: unknown, signal: AbortSignal): Promise<unknown> {
    if (typeof address !== "string" || !isRecord(args))
      throw new LiaisonError("arguments", 'A tool takes one object of arguments: tool("server.tool", { key: value }).');
    const { call, perform } = await find(address, args);
    const verdict = await beforeCall?.(call);
    if (verdict && "deny" in verdict) throw new LiaisonError("denied", `${call.address} was denied: ${verdict.deny}`);
    if (verdict && "answer" in verdict) return verdict.answer;
    if (verdict) call.args = verdict.args;

    signal.throwIfAborted();
    let answer: unknown;
    try {
      answer = await perform(call.args, { signal });
    } catch (error) {
      const rescue = await onError?.({ ...call, error });
      if (rescue) return rescue.answer;
      throw error;
    }
    const change = await afterCall?.({ ...call, answer });
    return change ? change.answer : answer;
  }

  return {
    store,
    addTool: (address, tool) => void tools.set(address, tool),
    removeTool: (address) => void tools.delete(address),
    async run(code, { signal, limits } = {}): Promise<ScriptResult> {
      const ended = new AbortController();
      setMaxListeners(0, ended.signal);
      const functions: Record<string, HostFunction> = {
        tool: (address, args) => callTool(address, args ?? {}, ended.signal),
        ...(runtime && {
          search: async (query) => (await runtime.search(String(query))).tools,
          describe: (address) => runtime.describe(String(address)),
        }),
      };
      try {
        return await runScript({
          code,
          functions,
          prelude: PRELUDE,
          store,
          signal,
          limits: { ...options.limits, ...limits },
        });
      } finally {
        ended.abort();
      }
    },
  };
}

/** JSON where there is some, the blocks where there is more than text, and otherwise the text. */
function answerOf(address: string, result: CallResult): unknown {
  if (result.isError) throw new LiaisonError("tool", `${address} failed: ${result.text}`);
  const { json, raw } = result;
  if (json !== undefined) return json;
  return raw.content.every(({ type }) => type === "text") ? result.text : raw.content;
}
