import type { ToolInfo } from "../gateway/types.ts";
import type { CallResult } from "./result.ts";

export interface Tool extends ToolInfo {
  server: string;
  /** `server.tool`, as the server spells it. */
  address: string;
}

export interface ServerListing {
  name: string;
  /** `connected`, or why not: `failed`, `needs-sign-in`, `circuit-open` or `disabled`. */
  status: string;
  error?: string | undefined;
  tools: Tool[];
}

export interface SearchResult {
  /** The best first. `coverage` is the share of the query's words that the tool matched. */
  tools: (Tool & { score: number; coverage: number })[];
  /** The servers that could not be searched. */
  unreachable: ServerListing[];
}

export interface ToolCallOptions {
  /** In milliseconds. By default the server's own setting, or a minute. */
  timeout?: number | undefined;
  signal?: AbortSignal | undefined;
}

/** The tools in reach. A name may be given in camelCase, kebab-case or snake_case. */
export interface Catalog {
  /** The names of the servers. It starts none of them. */
  servers(): string[];
  /** Connects to these servers, or to all. One that fails is listed with the reason. */
  list(servers?: readonly string[]): Promise<ServerListing[]>;
  search(query: string, options?: { servers?: readonly string[]; limit?: number }): Promise<SearchResult>;
  describe(address: string): Promise<Tool>;
  /** Sent at most once. It rejects when there is no answer; a tool's own failure is a result with `isError`. */
  callTool(address: string, args?: Record<string, unknown>, options?: ToolCallOptions): Promise<CallResult>;
}

/** An entry of `mcpServers`. */
export type ServerEntry = Record<string, unknown> &
  (
    | { command: string; args?: string[]; env?: Record<string, string>; cwd?: string }
    | { url: string; type?: "http" | "sse"; headers?: Record<string, string> }
  );

export interface ServerEvent {
  server: string;
  /** `connecting`, `connected`, `disconnected`, `failed`, `circuit-open`, `tools-changed`, `stderr`, `added` or `removed`. */
  type: string;
  pid?: number;
  /** Of a disconnection: `idle`, `evicted`, `lost` or `closed`. */
  reason?: string;
  error?: string;
  /** What the server wrote to stderr. */
  text?: string;
}

export interface Runtime extends Catalog {
  /** Replaces a server of the same name. Nothing is written to any file. */
  addServer(name: string, entry: ServerEntry): Promise<void>;
  removeServer(name: string): Promise<void>;
  /** Gives the function that stops listening. */
  onEvent(listener: (event: ServerEvent) => void): () => void;
  /** Ends every server that it started. */
  close(): Promise<void>;
}

/** With neither `config` nor `servers`, the servers are those of servers.json and Claude Code. */
export interface RuntimeOptions {
  /** A file to take servers and toolboxes from, and nowhere else. */
  config?: string | undefined;
  servers?: Record<string, ServerEntry> | undefined;
  /** Only the servers of these toolboxes are in reach. */
  toolboxes?: readonly string[] | undefined;
  cwd?: string | undefined;
  env?: Record<string, string | undefined> | undefined;
}
