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

export function readSetup(options: RuntimeOptions): Setup {
  const { cwd = process.cwd(), env = process.env, config: configFile } = options;
  const paths = pathsOf(options);
  const settings = readSettings(options);
  const found =
    options.servers && configFile === undefined
      ? { servers: [], problems: [], entries: new Map() }
      : discoverServers({ home: dirname(paths.tuple), cwd, env, serversFile: paths.servers, configFile });
  const given = Object.entries(options.servers ?? {}).map(([name, entry]) => givenServer(name, entry, { cwd, env }));
  const configs = [...found.servers.filter(({ name }) => !given.some((other) => other.name === name)), ...given];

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

/** A server that is in no file. */
export function givenServer(name: string, entry: ServerEntry, context: { cwd: string; env: Env }): ServerConfig {
  return parseServer({ name, scope: "ad-hoc", source: "the options given" }, entry, context);
}
