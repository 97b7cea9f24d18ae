import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export type TupleEnv = "prod" | "staging" | "dev";

/** Where the user's files are. */
export interface Paths {
  /** `~/.tuple`, or `~/.tuplestaging` for staging. */
  tuple: string;
  identity: string;
  context: string;
  /** Ours, and Claude Code's working folder for every call. */
  liaison: string;
  servers: string;
  calls: string;
  /** The local outbox, where posts go in replays and rehearsals, or when the user routes them there. */
  localOutbox: string;
  /** Where the drop-in folder is installed. */
  trigger: string;
}

export function pathsFor(env: TupleEnv, home: string = homedir()): Paths {
  const tuple = join(home, env === "staging" ? ".tuplestaging" : ".tuple");
  const liaison = join(tuple, "liaison");
  return {
    tuple,
    identity: join(tuple, "identity.md"),
    context: join(tuple, "context.md"),
    liaison,
    servers: join(liaison, "servers.json"),
    calls: join(liaison, "calls"),
    localOutbox: join(liaison, "outbox.jsonl"),
    trigger: join(tuple, "triggers", "claude-call-liaison"),
  };
}

/** A call id comes from outside, so one that is not a plain name gets a stable, safe one. */
export function callFolder(paths: Paths, callId: string): string {
  if (/^[A-Za-z0-9][\w.@-]{0,127}$/.test(callId)) return join(paths.calls, callId);
  const digest = createHash("sha256").update(callId).digest("hex").slice(0, 12);
  return join(paths.calls, `${callId.replace(/[^A-Za-z0-9]+/g, "_").slice(0, 40)}-${digest}`);
}

/** The folder that holds prompts/ and templates/: the drop-in folder, or the checkout when run from source. */
export function installFolder(): string {
  const parent = dirname(dirname(fileURLToPath(import.meta.url)));
  return existsSync(join(parent, "package.json")) ? parent : dirname(parent);
}

export function productVersion(): string {
  return JSON.parse(readFileSync(join(installFolder(), "package.json"), "utf8")).version;
}

/** A bundled file in lib/, for what cannot be run from TypeScript. A checkout uses its last build. */
export function builtFile(name: string): string {
  const shipped = join(installFolder(), "lib", name);
  return existsSync(shipped) ? shipped : join(installFolder(), "dist", "claude-call-liaison", "lib", name);
}
