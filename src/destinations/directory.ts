import type { Clock } from "../base/clock.ts";
import { type Gateway, GatewayError, type ToolInfo } from "../gateway/types.ts";
import type { Profile } from "../profile/types.ts";
import { answerOf, failureIn, quote, VendorError } from "./answer.ts";
import { findTool, onlyListed, prefixesOf } from "./shapes.ts";
import type { Answer, Args, Destination, Reader, Shape } from "./types.ts";
import { ADAPTERS } from "./vendors/index.ts";

const KEEP = 5 * 60_000;
const FRESH = 20_000;

/** Turns servers into destinations, and remembers their slow-changing lists. */
export interface Directory {
  recognise(server: string, profile: Profile): Promise<Destination[]>;
  /** Drops a server's cached lists unless they are brand new, and says whether there were any. */
  refresh(server: string): boolean;
}

export function createDirectory(gateway: Gateway, clock: Clock): Directory {
  const cache = new Map<string, { server: string; since: number; answer: Promise<Answer> }>();

  function dropOlder(age: number, server?: string): boolean {
    const old = [...cache].filter(
      ([, kept]) => (server ?? kept.server) === kept.server && Math.abs(clock.now() - kept.since) >= age,
    );
    for (const [key] of old) cache.delete(key);
    return old.length > 0;
  }

  function readerFor(server: string, tools: ToolInfo[], prefix: string, profile: Profile): Reader {
    const find = (shape: Shape): ToolInfo | undefined => findTool(shape, tools, prefix);
    const read = async (shape: Shape<"read">, args: Args): Promise<Answer> => {
      const tool = find(shape);
      if (tool === undefined) throw new VendorError(`it lists no ${shape.names[0]} tool`);
      return callRead(gateway, server, tool, args);
    };
    const cached = (shape: Shape<"read">, args: Args): Promise<Answer> => {
      dropOlder(KEEP);
      const key = JSON.stringify([server, find(shape)?.name, args]);
      const kept = cache.get(key) ?? { server, since: clock.now(), answer: read(shape, args) };
      cache.set(key, kept);
      kept.answer.catch(() => cache.delete(key));
      return kept.answer;
    };
    return { profile, find, read, cached };
  }

  return {
    async recognise(server, profile): Promise<Destination[]> {
      const tools = await gateway.listTools(server);
      return ADAPTERS.flatMap((adapter) =>
        prefixesOf(adapter.signs, tools).map((prefix) => ({
          server,
          adapter,
          reader: readerFor(server, tools, prefix, profile),
        })),
      );
    },
    refresh: (server) => dropOlder(FRESH, server),
  };
}

async function callRead(gateway: Gateway, server: string, tool: ToolInfo, args: Args): Promise<Answer> {
  const result = await gateway
    .callTool(server, tool.name, onlyListed(tool, args), { effect: "read" })
    .catch((error) => {
      // Some servers throw what others return.
      throw error instanceof GatewayError && error.kind === "rpc" ? new VendorError(quote(error.message)) : error;
    });
  const answer = answerOf(result);
  const failure = failureIn(result, answer);
  if (failure !== undefined) throw new VendorError(quote(failure));
  return answer;
}
