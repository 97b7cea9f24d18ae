// Installs whatever is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
// Plain JavaScript, because it runs before any dependency exists. Usage: bootstrap.mjs [FOLDER...]
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

install(root, ["--include=dev"]);
// Third-party servers need none of their install scripts.
for (const folder of process.argv.slice(2)) install(join(root, folder), ["--ignore-scripts"]);

/**
 * @param {string} folder
 * @param {string[]} flags
 * @returns {void}
 */
function install(folder, flags) {
  const stamp = join(folder, "node_modules", ".installed-from");
  const wanted = createHash("sha256")
    .update(readFileSync(join(folder, "package-lock.json")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;

  console.error(`Installing dependencies in ${folder}`);
  // npm's own output goes to stderr, so that stdout holds only the command's result.
  const npm = spawnSync("npm", ["ci", "--no-audit", "--no-fund", ...flags], { cwd: folder, stdio: ["ignore", 2, 2] });
  if (npm.status !== 0) {
    console.error(`npm ci failed in ${folder}${npm.error ? `: ${npm.error.message}` : ""}`);
    process.exit(1);
  }
  writeFileSync(stamp, wanted);
}
