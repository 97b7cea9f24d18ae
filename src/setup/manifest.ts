import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";

const MANIFEST = "lib/manifest.json";

/** Each file of the drop-in folder as it was built, with its SHA-256. */
type Manifest = Record<string, string>;

const Stored = z.object({ version: z.literal(1), files: z.record(z.string(), z.string()) });

/** The build's last step. It travels with the folder, so even a copy made by hand shows what the user has edited. */
export function writeManifest(folder: string): void {
  const files = Object.fromEntries(filesIn(folder).map((path) => [path, digestOf(folder, path)]));
  writeFileSync(join(folder, MANIFEST), `${JSON.stringify({ version: 1, files }, null, 2)}\n`);
}

export function readManifest(folder: string): Manifest | undefined {
  try {
    return Stored.parse(JSON.parse(readFileSync(join(folder, MANIFEST), "utf8"))).files;
  } catch {
    return undefined;
  }
}

/** Prompts that the user has edited and files that they have added. Without a manifest, every prompt counts. */
export function userFilesIn(folder: string): string[] {
  const manifest = readManifest(folder);
  return filesIn(folder).filter((path) =>
    isPrompt(path)
      ? manifest?.[path] !== digestOf(folder, path)
      : manifest !== undefined && !(path in manifest) && !path.startsWith("lib/") && !path.endsWith(".DS_Store"),
  );
}

/** The files of `manifest` that are missing from the folder, or changed there. A prompt may be changed. */
export function damagedFilesIn(folder: string, manifest: Manifest): string[] {
  return Object.keys(manifest).filter((path) =>
    isPrompt(path) ? !existsSync(join(folder, path)) : manifest[path] !== digestOf(folder, path),
  );
}

export function isPrompt(path: string): boolean {
  return path.startsWith("prompts/");
}

export function filesIn(folder: string, under = ""): string[] {
  return readdirSync(join(folder, under), { withFileTypes: true })
    .flatMap((entry) => (entry.isDirectory() ? filesIn(folder, join(under, entry.name)) : join(under, entry.name)))
    .sort();
}

function digestOf(folder: string, path: string): string | undefined {
  const file = join(folder, path);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
  return createHash("sha256").update(readFileSync(file)).digest("hex");
}
