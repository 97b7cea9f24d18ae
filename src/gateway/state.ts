import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { writePrivateFile } from "../base/files.ts";
import type { ToolInfo, UsableServer } from "./types.ts";

/** How a server is spoken to: with `initialize`, statelessly (2026-07-28), or over the old HTTP+SSE transport. */
export type Dialect = "handshake" | "stateless" | "sse";

export interface ToolList {
  at: number;
  tools: ToolInfo[];
}

const fields = z.record(z.string(), z.unknown());

/** Lenient, since servers bend the specification and one odd field should not hide a tool. */
export const Tool = z.object({
  name: z.string(),
  inputSchema: z.catch(fields, { type: "object" }),
  description: z.catch(z.optional(z.string()), undefined),
  title: z.catch(z.optional(z.string()), undefined),
  outputSchema: z.catch(z.optional(fields), undefined),
  annotations: z.catch(z.optional(fields), undefined),
  execution: z.catch(z.optional(fields), undefined),
});

const Remembered = z.object({
  version: z.literal(1),
  dialect: z.optional(z.enum(["handshake", "stateless", "sse"])),
  list: z.optional(z.object({ at: z.number(), tools: z.array(Tool) })),
});

interface Memory {
  dialect?: Dialect;
  list?: ToolList;
}

/** What earlier runs learnt about a server. Changing its entry forgets it all. */
export function recall(stateFolder: string, server: UsableServer): Memory {
  try {
    return Remembered.parse(JSON.parse(readFileSync(cacheFile(stateFolder, server), "utf8")));
  } catch {
    return {};
  }
}

export function remember(stateFolder: string, server: UsableServer, news: Memory): void {
  try {
    const memory = { ...recall(stateFolder, server), ...news, version: 1 };
    writePrivateFile(cacheFile(stateFolder, server), JSON.stringify(memory));
  } catch {
    // It only saves time, so a full or read-only disk must not stop a call.
  }
}

/** A file name that shows the server's name, and tells apart servers that share it. */
export function fileNameFor(server: string, identity: unknown): string {
  const digest = createHash("sha256")
    .update(JSON.stringify([server, identity]))
    .digest("hex");
  return `${server.replace(/[^\w-]/g, "_").slice(0, 40)}-${digest.slice(0, 16)}.json`;
}

function cacheFile(stateFolder: string, server: UsableServer): string {
  return join(stateFolder, "server-cache", fileNameFor(server.name, server));
}
