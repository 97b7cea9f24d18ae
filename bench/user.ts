import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { freshFolder, root, writeFiles } from "../test/support/machine.ts";
import { type Sample, timed } from "./measure.ts";

export const USER = "Noor Haddad";
export const COLLEAGUE = "Tomas Lindqvist";

/** A home as `liaison setup` leaves it, with the example's team and routing map under the template's settings. */
export function usersHome(): string {
  const read = (file: string): string => readFileSync(join(root, file), "utf8");
  const template = read("templates/context.md");
  return writeFiles(freshFolder(), {
    ".tuple/context.md": template.slice(0, template.indexOf("# Context")) + read("examples/context.md"),
    ".tuple/identity.md": read("templates/identity.md"),
  });
}

export function bareNode(env: NodeJS.ProcessEnv): Sample {
  return () => timed(() => execFileSync(process.execPath, ["-e", "0"], { env }));
}
