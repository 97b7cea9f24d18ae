import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";

/** The full path of a program, looked for on PATH and then in `elsewhere`. A name with a slash is taken as a path. */
export function findProgram(name: string, env: NodeJS.ProcessEnv, elsewhere: string[] = []): string | undefined {
  if (name.includes("/")) return [resolve(name)].find(isProgram);
  const folders = [...(env.PATH ?? "").split(":").filter(isAbsolute), ...elsewhere];
  return folders.map((folder) => join(folder, name)).find(isProgram);
}

/** Where Homebrew and installers put commands, which a trigger's PATH leaves out. */
export const COMMAND_FOLDERS = ["/usr/local/bin", "/opt/homebrew/bin"];

/** The places where a Mac app of this name may be. */
export function appBundles(name: string, env: NodeJS.ProcessEnv): string[] {
  return ["/", env.HOME ?? homedir()].map((root) => join(root, "Applications", `${name}.app`));
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
