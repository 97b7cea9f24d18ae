import { existsSync, mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const dropIn = join(root, "dist", "claude-call-liaison");
export const liaisonBin = join(dropIn, "liaison");
export const serverModules = join(root, "test", "servers", "node_modules");

/** A new empty folder, removed when the test file ends. */
export function freshFolder() {
  return mkdtempSync(join(process.env.TEST_SCRATCH ?? tmpdir(), "h"));
}

/** Writes `{ "relative/path": content }` under a folder. Objects are written as JSON. */
export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    const file = join(folder, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(
      file,
      typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
  }
  return folder;
}

/** An environment built from nothing. Its PATH has Node and the system's tools, and never this machine's `claude`. */
export function cleanEnv(home = freshFolder(), extra = {}) {
  return { HOME: home, PATH: toolFolder(), LANG: "C.UTF-8", ...extra };
}

/** Runs the built `liaison`. It does not throw on a non-zero exit. */
export function liaison(args, { env = cleanEnv(), ...options } = {}) {
  return execa(process.execPath, [liaisonBin, ...args], {
    env,
    extendEnv: false,
    cwd: env.HOME,
    reject: false,
    ...options,
  });
}

/** Waits for a condition that another process brings about, and gives its value. */
export async function until(condition, what = String(condition), limit = 60_000) {
  for (const deadline = Date.now() + limit; ; ) {
    const value = await condition();
    if (value) return value;
    if (Date.now() > deadline)
      throw new Error(`Timed out waiting for ${typeof what === "function" ? await what() : what}`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

let tools;

// Links, rather than the system's folders themselves, because a real `claude` or `tuple` may sit beside `node`.
function toolFolder() {
  if (tools) return tools;
  tools = freshFolder();
  symlinkSync(process.execPath, join(tools, "node"));
  const folders = [dirname(process.execPath), "/usr/bin", "/bin", "/opt/homebrew/bin", "/usr/local/bin"];
  for (const name of SYSTEM_TOOLS) {
    const found = folders.map((folder) => join(folder, name)).find((file) => existsSync(file));
    if (found) symlinkSync(found, join(tools, name));
  }
  return tools;
}

const SYSTEM_TOOLS =
  `awk basename bash cat chmod cp cut date dirname env git grep gzip head id kill ln ls mkdir mktemp mv
  nohup npm npx printf ps readlink rm sed sh sleep sort stty tail tar tmux touch tr uname wc which`.split(/\s+/);
