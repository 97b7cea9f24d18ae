import { join } from "node:path";
import { pathsFor } from "../../src/base/paths.ts";
import { createDestinations } from "../../src/destinations/destinations.ts";
import { openGateway } from "../../src/gateway/open.ts";
import { loadProfile } from "../../src/profile/load.ts";
import { cleanEnv, freshFolder, writeFiles } from "../support/machine.ts";

export function profileOf(context = "") {
  const folder = writeFiles(freshFolder(), { "context.md": context });
  return loadProfile({ context: join(folder, "context.md"), identity: join(folder, "identity.md") });
}

/** Destinations over the real gateway and these `mcpServers`, in a fresh home. */
export function connect(mcpServers, context = "", env = {}) {
  const home = writeFiles(freshFolder(), { ".tuple/liaison/servers.json": { mcpServers } });
  const gateway = openGateway({ paths: pathsFor("prod", home), cwd: home, env: cleanEnv(home, env) });
  const profile = profileOf(context);
  const localOutboxFile = join(home, "outbox.jsonl");
  return { ...createDestinations({ gateway, profile: () => profile, localOutboxFile }), gateway, close: gateway.close };
}

export const chat = (target, body, more = {}) => ({ kind: "chat", target, body, ...more });
export const ticket = (target, body, more = {}) => ({ kind: "ticket", target, body, ...more });
export const status = (target, body, more = {}) => ({ kind: "status", target, body, ...more });
export const doc = (target, body, more = {}) => ({ kind: "doc", target, body, ...more });
