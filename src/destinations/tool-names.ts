import { parseToolName, type ToolAddress } from "../gateway/names.ts";

/** The server and tool in `mcp__server__tool` or `server.tool`, if that server can be reached. */
export function toolNamed(name: string, servers: string[]): ToolAddress | undefined {
  const [dotted] = servers.filter((server) => name.startsWith(`${server}.`)).sort((a, b) => b.length - a.length);
  return dotted === undefined ? parseToolName(name, servers) : { server: dotted, tool: name.slice(dotted.length + 1) };
}

export function serverNamed(name: string, servers: string[]): string[] {
  const found = toolNamed(name, servers);
  return found ? [found.server] : [];
}
