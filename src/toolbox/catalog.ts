import { codeOf, LiaisonError, messageOf } from "../base/errors.ts";
import { GatewayError, type ToolInfo } from "../gateway/types.ts";
import { splitAddress } from "./address.ts";
import { matchName, resolveName, unknownName } from "./names.ts";
import { Result } from "./result.ts";
import { fitArguments } from "./schema/fit.ts";
import { parametersOf } from "./schema/shape.ts";
import type { Servers } from "./servers.ts";
import type { Reach } from "./toolboxes.ts";
import type { Catalog, SearchResult, ServerListing, Tool } from "./types.ts";

const STATUS_BY_CODE: Record<string, string> = {
  auth: "needs-sign-in",
  config: "disabled",
  "circuit-open": "circuit-open",
};

/** Every call from the shell, a script, a client of `serve` or the library passes here, and so past `reach`. */
export function createCatalog(servers: Servers, reach: Reach): Catalog {
  const names = (): string[] => servers.names().filter(reach.hasServer);

  async function listing(name: string): Promise<ServerListing> {
    try {
      const tools = (await servers.listTools(name)).filter((tool) => reach.hasTool(name, tool.name));
      return { name, status: "connected", tools: tools.map((tool) => located(name, tool)) };
    } catch (error) {
      return { name, status: STATUS_BY_CODE[codeOf(error) ?? ""] ?? "failed", error: messageOf(error), tools: [] };
    }
  }

  async function list(wanted: readonly string[] = names()): Promise<ServerListing[]> {
    return Promise.all(wanted.map((name) => resolveName(name, names(), "server")).map(listing));
  }

  async function find(address: string): Promise<{ server: string; tool: ToolInfo }> {
    const { server, tool: wanted } = splitAddress(address, names(), servers.fallback);
    // Not every server says when it gains a tool.
    const tool = among(await servers.listTools(server), wanted) ?? among(await servers.listTools(server, true), wanted);
    if (tool && reach.hasTool(server, tool.name)) return { server, tool };
    if (tool)
      throw new LiaisonError("blocked", `${server}.${tool.name} is blocked by a toolbox's allow or block list.`);
    throw unknownName(
      wanted,
      (await listing(server)).tools.map(({ name }) => name),
      "tool",
      server,
    );
  }

  return {
    servers: names,
    list,
    describe: (address) => find(address).then(({ server, tool }) => located(server, tool)),

    async search(query, { servers: wanted, limit = 10 } = {}): Promise<SearchResult> {
      const [listings, { rank }] = await Promise.all([list(wanted), import("./search.ts")]);
      const hits = rank(
        query,
        listings.flatMap(({ tools }) => tools),
        (tool) => ({
          name: tool.name,
          group: tool.server,
          description: `${tool.title ?? ""} ${tool.description ?? ""}`,
          details: parametersOf(tool.inputSchema)
            .map(({ name }) => name)
            .join(" "),
        }),
      );
      return {
        tools: hits.slice(0, limit).map(({ item, score, coverage }) => ({ ...item, score, coverage })),
        unreachable: listings.filter(({ error }) => error !== undefined),
      };
    },

    async callTool(address, args = {}, options = {}): Promise<Result> {
      const { server, tool } = await find(address);
      return new Result(
        await servers.callTool(server, tool, fitArguments(args, tool.inputSchema), options).catch(caution),
      );
    },
  };
}

function among(tools: ToolInfo[], wanted: string): ToolInfo | undefined {
  const named = (name: string | undefined): ToolInfo | undefined => tools.find((tool) => tool.name === name);
  return (
    named(wanted) ??
    named(
      matchName(
        wanted,
        tools.map(({ name }) => name),
      ),
    )
  );
}

/** Whoever reads the error is about to try again, and should know what that could do. */
function caution(error: unknown): never {
  if (!(error instanceof GatewayError) || !error.mayHaveRun || error.kind === "rpc") throw error;
  const message = `${error.message} The tool may have run, and the call was not sent again.`;
  throw new GatewayError(error.kind, message, { mayHaveRun: true, cause: error });
}

function located(server: string, tool: ToolInfo): Tool {
  return { address: `${server}.${tool.name}`, server, ...tool };
}
