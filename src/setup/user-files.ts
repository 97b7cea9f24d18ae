import { readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { makePrivateFolder, writePrivateFile } from "../base/files.ts";
import { installFolder, type Paths } from "../base/paths.ts";
import { readTextFile } from "../base/text.ts";
import { type Filling, fillContext, fillIdentity } from "./fill.ts";
import { isPresent } from "./install.ts";

export type Written = { outcome: "created" | "kept" } | { outcome: "edited"; backup: string };

export function writeIdentity({ identity }: Paths, name: string): Written {
  return isPresent(identity) ? { outcome: "kept" } : create(identity, fillIdentity(template("identity.md"), name));
}

/** Creates context.md. One that exists is edited only if there is something in `filling`, and after a backup. */
export function writeContext({ context }: Paths, filling: Filling): Written {
  if (!isPresent(context)) return create(context, fillContext(template("context.md"), filling));
  if (Object.keys(filling).length === 0) return { outcome: "kept" };
  const text = readTextFile(context);
  const filled = fillContext(text, filling);
  if (filled === fillContext(text, {})) return { outcome: "kept" };

  let backup = `${context}.before-setup`;
  for (let count = 2; isPresent(backup); count++) backup = `${context}.before-setup-${count}`;
  writePrivateFile(backup, readFileSync(context));
  writePrivateFile(realpathSync(context), filled, statSync(context).mode & 0o777);
  return { outcome: "edited", backup };
}

function create(file: string, text: string): Written {
  makePrivateFolder(dirname(file));
  writeFileSync(file, text, { flag: "wx", mode: 0o600 });
  return { outcome: "created" };
}

function template(name: string): string {
  return readTextFile(join(installFolder(), "templates", name));
}
