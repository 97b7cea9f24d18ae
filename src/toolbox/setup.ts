import { dirname } from "node:path";
import { parseServer } from "../gateway/config/server.ts";
import { discoverServers } from "../gateway/discover.ts";
import type { Env, ServerConfig } from "../gateway/types.ts";
import { pathsOf, readSettings, type Settings } from "./settings.ts";
import { type Reach, reachOf, unknownServers } from "./toolboxes.ts";
import type { RuntimeOptions, ServerEntry } from "./types.ts";

/** Everything that the files say, before any server is started. */
export interface Setup {
  cwd: string;
  env: Env;
  stateFolder: string;
  settings: Settings;
  reach: Reach;
  configs: ServerConfig[];
  /** Each discovered server's entry as it is written, with its variables unexpanded. */
  entries: ReadonlyMap<string, unknown>;
  /** Faults that stop nothing, other than a disabled server, which gives its own reason when it is used. */
  warnings: string[];
}

/**
 * An editor starts `serve` in whatever folder is open, so there a project's servers count only once the user has
 * approved them in Claude Code. And `serve` is often one of Claude Code's servers, but must not be one of its own.
 */
export function readSetup(options: RuntimeOptions, { serving = false } = {}): Setup {
  const { cwd = process.cwd(), env = process.env, config: configFile } = options;
  const paths = pathsOf(options);
  const settings = readSettings(options);
  const found =
    options.servers && configFile === undefined
      ? { servers: [], problems: [], entries: new Map() }
      : discoverServers({
          home: dirname(paths.tuple),
          cwd,
          env,
          serversFile: paths.servers,
          configFile,
          approvedOnly: serving,
        });
  const given = Object.entries(options.servers ?? {}).map(([name, entry]) => givenServer(name, entry, { cwd, env }));
  const kept = found.servers.filter(
    (server) => !(serving && isServe(server)) && !given.some(({ name }) => name === server.name),
  );
  const configs = [...kept, ...given];

  const strays = unknownServers(
    settings.toolboxes,
    configs.map(({ name }) => name),
  );
  const warnings = [
    ...found.problems.filter(({ server }) => server === undefined).map(({ message }) => message),
    ...strays.map(
      ({ toolbox, server }) => `${settings.file}: toolbox "${toolbox}" names "${server}", which is no server here.`,
    ),
  ];
  const reach = reachOf(settings.toolboxes, options.toolboxes);
  return { cwd, env, stateFolder: paths.liaison, settings, reach, configs, entries: found.entries, warnings };
}

function isServe(server: ServerConfig): boolean {
  const isClaudeCodes = server.type === "stdio" && server.scope !== "liaison";
  return (
    isClaudeCodes && /liaison(@\S{1,30})? mcp (--config \S+ )?serve\b/.test([server.command, ...server.args].join(" "))
  );
}

/** A server that is in no file. */
export function givenServer(name: string, entry: ServerEntry, context: { cwd: string; env: Env }): ServerConfig {
  return parseServer({ name, scope: "ad-hoc", source: "the options given" }, entry, context);
}
