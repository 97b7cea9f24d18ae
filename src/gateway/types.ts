import { LiaisonError } from "../base/errors.ts";

export interface ToolInfo {
  name: string;
  description?: string;
  inputSchema: Record<string, unknown>;
  outputSchema?: Record<string, unknown>;
}

export interface ContentBlock {
  type: string;
  text?: string;
  [field: string]: unknown;
}

/** A tool's answer as the server gave it. */
export interface ToolResult {
  content: ContentBlock[];
  structuredContent?: unknown;
  isError?: boolean;
}

export interface CallOptions {
  /** A read may be retried; a write never is. */
  effect: "read" | "write";
  timeout?: number;
  signal?: AbortSignal;
}

/** The user's MCP servers, connected on first use. Every failure is a `GatewayError`. */
export interface Gateway {
  /** The names of the usable servers. */
  servers(): string[];
  listTools(server: string): Promise<ToolInfo[]>;
  callTool(server: string, tool: string, args: Record<string, unknown>, options: CallOptions): Promise<ToolResult>;
  close(): Promise<void>;
}

export type GatewayErrorKind =
  | "unknown-server"
  | "config"
  | "connect"
  | "auth"
  | "circuit-open"
  | "timeout"
  | "closed"
  /** The server answered with a JSON-RPC error. */
  | "rpc";

export class GatewayError extends LiaisonError {
  readonly kind: GatewayErrorKind;
  /** Whether the request may have reached the tool. Only `false` makes a write safe to try again by hand. */
  readonly mayHaveRun: boolean;
  readonly rpcCode: number | undefined;

  constructor(
    kind: GatewayErrorKind,
    message: string,
    detail: { mayHaveRun: boolean; rpcCode?: number; cause?: unknown },
  ) {
    super(kind, message, { cause: detail.cause });
    this.name = "GatewayError";
    this.kind = kind;
    this.mayHaveRun = detail.mayHaveRun;
    this.rpcCode = detail.rpcCode;
  }
}
