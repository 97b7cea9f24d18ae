import { existsSync } from "node:fs";
import type { JSONRPCMessage, Transport } from "@modelcontextprotocol/client";
import { codeOf } from "../../base/errors.ts";
import type { Env, StdioServer } from "../types.ts";
import { NotDelivered } from "./faults.ts";
import { LONGEST_LINE, readLines } from "./lines.ts";
import { type ProcessGroup, startGroup } from "./process-group.ts";

/** Unlike the SDK's, it starts the server before the SDK has loaded, ends its whole group, and bears stray output. */
export class StdioTransport implements Transport {
  onclose?: () => void;
  onerror?: (error: Error) => void;
  onmessage?: (message: JSONRPCMessage) => void;
  /** How the server ended, once it has. */
  ending: string | undefined;
  // The SDK knows a stdio transport by these two.
  readonly pid: number | undefined;
  readonly stderr = null;
  readonly #group: ProcessGroup;
  readonly #onOutput: (text: string) => void;

  constructor(server: StdioServer, env: Env, onOutput: (text: string) => void, grace?: number) {
    this.#group = startGroup(server.command, server.args, {
      env: { ...env, ...server.inherited?.(), ...server.env },
      cwd: server.cwd,
      grace,
    });
    this.#onOutput = onOutput;
    const { child, ended, stop } = this.#group;
    this.pid = child.pid;
    child.stderr.setEncoding("utf8").on("data", onOutput);
    const onTooLong = (): void => {
      this.ending = `sent a message of over ${LONGEST_LINE / 2 ** 20} MB`;
    };
    readLines(child.stdout, (line) => this.#receive(line), onTooLong);
    child.stdout.on("close", stop);
    void ended.then((how) => {
      this.ending ??= typeof how === "string" ? how : whyNotStarted(server, how);
      this.onclose?.();
    });
  }

  async start(): Promise<void> {
    if (this.ending) throw new NotDelivered(this.ending);
  }

  send(message: JSONRPCMessage): Promise<void> {
    const { child, stop } = this.#group;
    return new Promise((resolve, reject) => {
      const undelivered = (): void => {
        void stop();
        reject(new NotDelivered("stopped reading its input"));
      };
      if (!child.stdin.writable) return undelivered();
      // A broken pipe means that the end of the line never arrived.
      child.stdin.write(`${JSON.stringify(message)}\n`, (error) => {
        if (codeOf(error) === "EPIPE") undelivered();
        else if (error) reject(error);
        else resolve();
      });
    });
  }

  close(): Promise<void> {
    return this.#group.stop();
  }

  #receive(line: string): void {
    // A log without its newline leaves the next message in the middle of a line.
    const start = line.startsWith("{") ? 0 : line.search(/\{ ?"(?:jsonrpc|result|id|method|error)"/);
    const message = start < 0 ? undefined : parseMessage(line.slice(start));
    const stray = message ? line.slice(0, start) : line;
    if (stray.trim()) this.#onOutput(`${stray}\n`);
    try {
      if (message) this.onmessage?.(message);
    } catch (cause) {
      this.onerror?.(new Error("A message could not be handled.", { cause }));
    }
  }
}

/** The SDK checks the rest of the shape. */
function parseMessage(text: string): JSONRPCMessage | undefined {
  try {
    const message = JSON.parse(text);
    return message.jsonrpc === "2.0" ? message : undefined;
  } catch {
    return undefined;
  }
}

function whyNotStarted({ command, cwd }: StdioServer, error: Error): string {
  if (cwd && !existsSync(cwd)) return `could not start: its folder ${cwd} does not exist`;
  if (codeOf(error) === "ENOENT") return `could not start: the command "${command}" was not found`;
  if (codeOf(error) === "EACCES") return `could not start: "${command}" is not executable`;
  return `could not start: ${error.message}`;
}
