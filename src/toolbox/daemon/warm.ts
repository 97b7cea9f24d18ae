import { existsSync, statSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { LiaisonError } from "../../base/errors.ts";
import type { Logger } from "../../base/logger.ts";
import { createGateway } from "../../gateway/gateway.ts";
import type { ServerConfig } from "../../gateway/types.ts";
import { createCatalog } from "../catalog.ts";
import { BUILT_IN, openClaude } from "../claude.ts";
import type { Source } from "../jobs.ts";
import { gatewayServers, type Servers } from "../servers.ts";
import type { Setup } from "../setup.ts";
import type { Catalog } from "../types.ts";
import type { WarmServer } from "./wire.ts";

const MOST_KEPT = 20;

interface Kept {
  /** When this differs from what a command now asks for, the server is replaced. */
  version: string;
  servers(): Promise<Servers>;
  users: number;
  status(): WarmServer;
  close(): Promise<void>;
}

/** The daemon's servers. Each command brings its own configuration, and shares those that are defined alike. */
export class Warm {
  readonly #log: Logger;
  /** The least recently used first. */
  readonly #kept = new Map<string, Kept>();
  /** Replaced or put out, but perhaps still in use. */
  readonly #leaving = new Set<Kept>();
  #closed = false;

  constructor(log: Logger) {
    this.#log = log;
  }

  async lend<T>(setup: Setup, { claude }: Source, work: (catalog: Catalog) => Promise<T>): Promise<T> {
    const borrowed = new Map<string, Kept>();
    let over = false;
    const borrow = async (name: string): Promise<Servers> => {
      const config = setup.configs.find((config) => config.name === name);
      const take = claude ? () => this.#takeClaude(claude, setup) : config && (() => this.#takeServer(config, setup));
      const kept = borrowed.get(name) ?? (over ? undefined : take?.());
      if (!kept) throw new LiaisonError("unknown-server", `Server "${name}" is not there to be used.`);
      borrowed.set(name, kept);
      return kept.servers();
    };
    const direct: Servers = {
      names: () => setup.configs.map(({ name }) => name),
      listTools: async (server, fresh) => (await borrow(server)).listTools(server, fresh),
      callTool: async (server, ...rest) => (await borrow(server)).callTool(server, ...rest),
    };
    try {
      return await work(createCatalog(claude ? await borrow(BUILT_IN) : direct, setup.reach));
    } finally {
      over = true;
      for (const kept of borrowed.values()) kept.users--;
      this.#tidy();
    }
  }

  servers(): WarmServer[] {
    return [...this.#kept.values()].map((kept) => kept.status());
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#kept.values(), ...this.#leaving].map((kept) => kept.close()));
  }

  #takeServer(config: ServerConfig, { env, stateFolder, entries }: Setup): Kept {
    const { name, source } = config;
    const version = JSON.stringify([entries.get(name), { ...config, cwd: undefined }]);
    return this.#take([name, source, folderThatMatters(config)], version, () => {
      const host = createGateway({ servers: [config], env, stateFolder, pool: { idle: Number.POSITIVE_INFINITY } });
      host.onEvent(({ type, ...event }) => this.#log.info(event, type));
      const status = (): WarmServer => ({ name, source, status: host.status(name).state, pid: host.status(name).pid });
      return { servers: async () => gatewayServers(host), status, close: host.close };
    });
  }

  #takeClaude({ settings }: NonNullable<Source["claude"]>, { env, cwd }: Setup): Kept {
    // Claude Code reads its settings once, so an edit to the file needs a new one.
    const edited =
      settings?.trimStart().startsWith("{") === false &&
      statSync(resolve(cwd, settings), { throwIfNoEntry: false })?.mtimeMs;
    return this.#take([BUILT_IN, cwd, settings], String(edited), () => ({
      ...openClaude({ env, cwd, settings }),
      status: () => ({ name: "Claude Code", source: cwd, status: "connected" }),
    }));
  }

  #take(identity: unknown[], version: string, open: () => Omit<Kept, "users" | "version">): Kept {
    if (this.#closed) throw new LiaisonError("daemon", "The daemon is stopping. Try again.");
    const key = JSON.stringify(identity);
    const known = this.#kept.get(key);
    if (known && known.version !== version) this.#leaving.add(known);
    const kept = known?.version === version ? known : { ...open(), version, users: 0 };
    this.#kept.delete(key);
    this.#kept.set(key, kept);
    kept.users++;
    this.#tidy();
    return kept;
  }

  #tidy(): void {
    for (const [key, kept] of this.#kept)
      if (this.#kept.size > MOST_KEPT && kept.users === 0 && this.#kept.delete(key)) this.#leaving.add(kept);
    for (const kept of this.#leaving) if (kept.users === 0) void kept.close().then(() => this.#leaving.delete(kept));
  }
}

/** A server that names nothing in the working folder is the same server from any folder, and keeps its state. */
function folderThatMatters(config: ServerConfig): string | undefined {
  if (config.type === "disabled" || config.type === "connector" || !config.cwd) return undefined;
  const { cwd } = config;
  const words = config.type === "stdio" ? [config.command, ...config.args, ...Object.values(config.env)] : [];
  const isRelative = (word: string): boolean =>
    word.startsWith(".") || (word !== "" && !isAbsolute(word) && existsSync(join(cwd, word)));
  return config.scope === "local" || words.some(isRelative) ? cwd : undefined;
}
