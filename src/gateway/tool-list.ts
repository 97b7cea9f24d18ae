import type { Client } from "@modelcontextprotocol/client";
import * as z from "zod/mini";
import type { RequestOptions } from "./connection.ts";
import { Tool } from "./state.ts";
import type { ToolInfo } from "./types.ts";

const MOST_PAGES = 1000;
const MOST_TOOLS = 50_000;

const Page = z.object({ tools: z.array(z.unknown()), nextCursor: z.nullish(z.string()) });

/** Every page of `tools/list`. A list that goes round in a circle ends; one that never ends is an error, not a part. */
export async function listAllTools(client: Client, { timeout, signal }: RequestOptions): Promise<ToolInfo[]> {
  const offersTools = !!client.getServerCapabilities()?.tools;
  const tools = new Map<string, ToolInfo>();
  const cursors = new Set<string>();
  const deadline = Date.now() + timeout;
  let cursor: string | undefined;
  for (let pages = 0; pages < MOST_PAGES && tools.size <= MOST_TOOLS; pages++) {
    const request = { method: "tools/list", params: cursor === undefined ? {} : { cursor } };
    const page = await client
      .request(request, Page, { signal, timeout: Math.max(1, deadline - Date.now()) })
      .catch((error) => {
        // Some servers have tools and forget to say so, which is why it is asked at all.
        if (offersTools || error.code !== -32601) throw error;
        return Page.parse({ tools: [] });
      });
    const before = tools.size;
    for (const { data: tool } of page.tools.map((entry) => Tool.safeParse(entry))) {
      if (tool && !tools.has(tool.name)) tools.set(tool.name, tool);
    }
    cursor = page.nextCursor ?? undefined;
    if (!cursor || (cursors.has(cursor) && tools.size === before)) return [...tools.values()];
    cursors.add(cursor);
  }
  throw new Error(`its list of tools did not end within ${MOST_PAGES} pages or ${MOST_TOOLS} tools`);
}
