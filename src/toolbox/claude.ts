import { type ClaudeRoute, openClaudeRoute, type RouteOptions } from "../gateway/claude/route.ts";
import { parseToolName, toolName } from "../gateway/names.ts";
import { GatewayError, type ToolInfo } from "../gateway/types.ts";
import type { Servers } from "./servers.ts";

/** The server under which Claude Code's own tools are listed. */
export const BUILT_IN = "claude";

interface Inventory {
  /** By server, then by the name that we show. Each tool's own `name` is Claude Code's. */
  tools: Map<string, Map<string, ToolInfo>>;
  failures: Map<string, GatewayError>;
}

/** Whatever Claude Code has, as servers. It stays warm until it is closed. */
export function openClaude(options: RouteOptions): { servers(): Promise<Servers>; close(): Promise<void> } {
  const route = openClaudeRoute(options);
  let known: Inventory | undefined;
  return {
    close: route.close,
    async servers(): Promise<Servers> {
      const isKept = known !== undefined;
      known ??= await inventoryOf(route);
      let { tools, failures } = known;
      return {
        names: () => [...tools.keys()],
        fallback: BUILT_IN,
        async listTools(server, fresh): Promise<ToolInfo[]> {
          if (isKept && (fresh || failures.has(server))) ({ tools, failures } = known = await inventoryOf(route));
          if (failures.has(server)) throw failures.get(server);
          return [...(tools.get(server) ?? [])].map(([name, tool]) => ({ ...tool, name }));
        },
        callTool: (server, { name }, args, limits) =>
          route.callTool(tools.get(server)?.get(name)?.name ?? toolName(server, name), args, limits),
      };
    },
  };
}

async function inventoryOf(route: ClaudeRoute): Promise<Inventory> {
  const servers = await route.servers();
  const names = servers.map(({ name }) => name);
  const tools = new Map([BUILT_IN, ...names].map((name) => [name, new Map<string, ToolInfo>()]));
  for (const tool of await route.listTools()) {
    const { server, tool: name } = parseToolName(tool.name, names) ?? { server: BUILT_IN, tool: tool.name };
    tools.get(server)?.set(name, tool);
  }
  const failures = new Map<string, GatewayError>();
  for (const { name, status, error } of servers) {
    if (status === "connected") continue;
    const message = `In Claude Code, server "${name}" is ${status}${error ? ` (${error})` : ""}. Check it with /mcp there.`;
    failures.set(name, new GatewayError(status === "needs-auth" ? "auth" : "connect", message, { mayHaveRun: false }));
  }
  return { tools, failures };
}
