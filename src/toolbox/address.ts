import { LiaisonError } from "../base/errors.ts";
import { matchName, unknownName } from "./names.ts";

const LONGEST = 512;

/**
 * Splits `server.tool` or `mcp__server__tool`. Both halves may hold dots and `__`, so known servers are matched,
 * the longest first. With a single server or a `fallback`, the tool's name is enough. The tool is left as it was spelled.
 */
export function splitAddress(
  address: string,
  servers: readonly string[],
  fallback?: string,
): { server: string; tool: string } {
  if (address.length > LONGEST)
    throw new LiaisonError("unknown-tool", `A tool's address has at most ${LONGEST} characters.`);
  const dot = address.indexOf(".");
  const plain = dot > 0 && dot === address.lastIndexOf(".") && address.slice(0, dot);
  if (plain && servers.includes(plain)) return { server: plain, tool: address.slice(dot + 1) };

  const [rest, mark] = address.startsWith("mcp__") ? [address.slice("mcp__".length), "__"] : [address, "."];

  const cuts: number[] = [];
  for (let at = rest.indexOf(mark, 1); at > 0; at = rest.indexOf(mark, at + 1)) cuts.unshift(at);
  // Claude Code writes `_` for every unusual character in a server's name.
  const spelled = mark === "." ? servers : servers.map((name) => name.replace(/[^\w-]/g, "_"));
  const exact = cuts.filter((at) => spelled.includes(rest.slice(0, at)));
  for (const at of [...exact, ...cuts]) {
    const match = matchName(rest.slice(0, at), spelled);
    const [server, rival] = servers.filter((_, index) => spelled[index] === match);
    if (server !== undefined && rival === undefined) return { server, tool: rest.slice(at + mark.length) };
  }

  const only = servers.length === 1 ? servers[0] : servers.find((name) => name === fallback);
  if (cuts.length > 0) throw unknownName(rest.slice(0, cuts.at(-1)), servers, "server");
  if (only !== undefined) return { server: only, tool: address };
  throw new LiaisonError("unknown-tool", `"${address}" does not say which server. Write it as server.tool.`);
}
