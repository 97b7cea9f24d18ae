import { existsSync, realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { loadProfile } from "./load.ts";
import type { Profile, ProfileFiles } from "./types.ts";

/** How long the files must stay the same before they count as saved. */
const SETTLE = 250;
/** An empty or missing file is what the middle of a save looks like, so it gets longer. */
const SETTLE_WHEN_EMPTY = 2000;

/** Calls `onChange` with the new profile whenever identity.md or context.md has been saved with a difference. */
export async function watchProfile(
  files: ProfileFiles,
  onChange: (profile: Profile) => void,
): Promise<{ close(): Promise<void> }> {
  let current = loadProfile(files);
  let timer: NodeJS.Timeout | undefined;
  let closed = false;
  const same = (one: Profile, other: Profile): boolean => JSON.stringify(one) === JSON.stringify(other);

  const settle = (): void => {
    clearTimeout(timer);
    const seen = loadProfile(files);
    if (closed || same(seen, current)) return;
    const emptied = (current.context && !seen.context) || (current.identity && !seen.identity);
    timer = setTimeout(
      () => {
        if (!same(seen, loadProfile(files))) return settle();
        current = seen;
        onChange(seen);
      },
      emptied ? SETTLE_WHEN_EMPTY : SETTLE,
    );
  };

  // Folders are watched, because a save by rename replaces the file, and a file may not exist yet.
  const named = [files.identity ?? [], files.context].flat().map((file) => resolve(file));
  const targets = [...named, ...named.filter(existsSync).map((file) => realpathSync(file))];
  const wanted = new Set(targets.flatMap(pathFromExistingFolder));
  const roots = new Set(targets.map((file) => pathFromExistingFolder(file)[0] ?? file));
  const { watch } = await import("chokidar");
  const watcher = watch([...roots], { ignoreInitial: true, ignored: (path) => !wanted.has(resolve(path)) });
  watcher.on("all", settle).on("error", settle);
  // chokidar drops a change that follows another within 50 ms; the raw event still comes.
  watcher.on("raw", (_event, path) => targets.some((file) => file.endsWith(path)) && settle());
  await new Promise<void>((ready) => watcher.once("ready", ready));
  settle();

  return {
    close(): Promise<void> {
      closed = true;
      clearTimeout(timer);
      return watcher.close();
    },
  };
}

/** The nearest folder above `path` that exists, then each step down to `path`. */
function pathFromExistingFolder(path: string): string[] {
  const parent = dirname(path);
  return existsSync(parent) || parent === path ? [parent, path] : [...pathFromExistingFolder(parent), path];
}
