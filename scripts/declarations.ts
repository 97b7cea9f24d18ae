import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { root } from "./bundle.ts";

/** Writes the library's type declarations. */
export function writeDeclarations(folder: string = join(root, "dist", "types")): void {
  rmSync(folder, { recursive: true, force: true });
  const tsc = join(root, "node_modules", ".bin", "tsc");
  execFileSync(tsc, ["-p", join(root, "scripts", "tsconfig.library.json"), "--outDir", folder], {
    stdio: ["ignore", 2, 2],
  });
}
