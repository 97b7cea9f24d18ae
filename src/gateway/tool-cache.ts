import type { ListOptions } from "./host.ts";
import type { Link, LinkContext } from "./link.ts";
import { request } from "./request.ts";
import { recall, remember, type ToolList } from "./state.ts";
import type { ToolInfo } from "./types.ts";

const FRESH_FOR = 5 * 60_000;
// Listing a connector costs a turn of a model.
const CONNECTOR_FRESH_FOR = 24 * 60 * 60_000;

/** One server's tools. A list from an earlier run is used only on request, since posts need the live schema. */
export class ToolCache {
  readonly #link: Link;
  readonly #context: LinkContext;
  #known: (ToolList & { version: number }) | undefined;
  #fetching: Promise<ToolInfo[]> | undefined;

  constructor(link: Link, context: LinkContext) {
    this.#link = link;
    this.#context = context;
  }

  async list({ maxAge: asked, signal }: ListOptions = {}): Promise<ToolInfo[]> {
    const { server, toolsVersion } = this.#link;
    const maxAge = asked ?? (server.type === "connector" ? CONNECTOR_FRESH_FOR : undefined);
    const mayRecall = !this.#known && !!maxAge && toolsVersion === 0;
    const current = this.#known?.version === toolsVersion ? this.#known : undefined;
    const list = mayRecall ? recall(this.#context.stateFolder, server).list : current;
    const age = this.#context.clock.now() - (list?.at ?? 0);
    if (list && age >= 0 && age < (maxAge ?? FRESH_FOR)) return list.tools;

    // One caller's cancelling must not fail the others.
    if (signal) return this.#fetch(signal);
    this.#fetching ??= this.#fetch().finally(() => {
      this.#fetching = undefined;
    });
    return this.#fetching;
  }

  #fetch(signal?: AbortSignal): Promise<ToolInfo[]> {
    const { clock, stateFolder } = this.#context;
    return request(this.#link, { effect: "read", signal }, async (connection, options) => {
      const version = this.#link.toolsVersion;
      const list = { tools: await connection.listTools(options), at: clock.now() };
      this.#known = { ...list, version };
      remember(stateFolder, this.#link.server, { list });
      return list.tools;
    });
  }
}
