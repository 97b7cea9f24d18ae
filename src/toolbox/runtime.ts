import { LiaisonError } from "../base/errors.ts";
import { createGateway } from "../gateway/gateway.ts";
import type { GatewayOptions, ServerHost } from "../gateway/host.ts";
import { createCatalog } from "./catalog.ts";
import { resolveName } from "./names.ts";
import { gatewayServers } from "./servers.ts";
import { givenServer, type Setup } from "./setup.ts";
import type { Runtime } from "./types.ts";

export interface HostOptions extends Pick<GatewayOptions, "handlers" | "pool" | "grace"> {
  /** The timeout for servers that set none of their own. */
  patience?: number;
}

/** A runtime over a gateway of its own. It starts each server on first use. */
export function openRuntime(
  setup: Setup,
  { patience, ...options }: HostOptions = {},
): { runtime: Runtime; host: ServerHost } {
  const host = createGateway({ ...options, servers: setup.configs, stateFolder: setup.stateFolder, env: setup.env });
  const catalog = createCatalog(gatewayServers(host, patience), setup.reach);
  const runtime: Runtime = {
    ...catalog,
    async addServer(name, entry): Promise<void> {
      const config = givenServer(name, entry, setup);
      if (config.type === "disabled") throw new LiaisonError("config", config.reason);
      if (!setup.reach.hasServer(name))
        throw new LiaisonError("blocked", `A server named "${name}" would be outside the toolboxes in use.`);
      await host.addServer(config);
    },
    removeServer: async (name) => host.removeServer(resolveName(name, catalog.servers(), "server")),
    onEvent: host.onEvent,
    close: host.close,
  };
  return { runtime, host };
}
