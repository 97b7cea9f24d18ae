const CONNECTOR = "claude_ai_";

export interface ToolAddress {
  server: string;
  tool: string;
}

/**
 * Reads `mcp__server__tool`. A server's name may hold `__`, so the longest known name that fits wins.
 * A claude.ai connector is in no file, and is recognised by its prefix. The tool is spelt as Claude Code spells it.
 */
export function parseToolName(name: string, servers: readonly string[]): ToolAddress | undefined {
  const fitting = servers.filter((server) => name.startsWith(toolName(server, "")));
  const [longest] = fitting.map(normalizeName).sort((a, b) => b.length - a.length);
  const server = longest === undefined ? connectorIn(name) : matchName(longest, fitting);
  if (server === undefined) return undefined;
  const tool = name.slice(toolName(server, "").length);
  return tool ? { server, tool } : undefined;
}

/** The name under which Claude Code offers a server's tool. */
export function toolName(server: string, tool: string): string {
  return `mcp__${normalizeName(server)}__${normalizeName(tool)}`;
}

/** A name as it stands inside Claude Code's tool names: `plugin:slack:slack` is `plugin_slack_slack`. */
export function normalizeName(name: string): string {
  const safe = name.replace(/[^A-Za-z0-9_-]/g, "_");
  return name.startsWith("claude.ai ") ? safe.split("_").filter(Boolean).join("_") : safe;
}

/** The one of `names` that is `wanted`, in its own spelling or else in Claude Code's. */
export function matchName(wanted: string, names: readonly string[]): string | undefined {
  if (names.includes(wanted)) return wanted;
  const matches = names.filter((name) => normalizeName(name) === wanted);
  return matches.length === 1 ? matches[0] : undefined;
}

export function isConnector(server: string): boolean {
  const name = normalizeName(server);
  return name.startsWith(CONNECTOR) && name.length > CONNECTOR.length;
}

function connectorIn(name: string): string | undefined {
  if (!name.startsWith(`mcp__${CONNECTOR}`)) return undefined;
  const end = name.indexOf("__", "mcp__".length);
  const server = name.slice("mcp__".length, end);
  return end > 0 && isConnector(server) && server === normalizeName(server) ? server : undefined;
}
