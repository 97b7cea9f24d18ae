import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { freshFolder, until } from "../test/support/machine.ts";

/** Times are in milliseconds, and resident memory in MB. None of it counts child processes. */
export interface Usage {
  uptime: number;
  cpu: number;
  memory: number;
  peak: number;
}

export interface Probe {
  /** Starts Node with the probe in it. */
  node: string[];
  now(pid: number): Promise<Usage>;
  atExit(): Usage;
}

/** Has a Node process say what it has used, since `ps` is too coarse and macOS has no /proc. */
export function createProbe(): Probe {
  const file = join(freshFolder(), "usage.json");
  const read = (): Usage => JSON.parse(readFileSync(file, "utf8"));
  const preload = fileURLToPath(new URL("probe.cjs", import.meta.url));
  return {
    node: ["env", `PROBE_FILE=${file}`, process.execPath, "--require", preload],
    async now(pid: number): Promise<Usage> {
      rmSync(file, { force: true });
      process.kill(pid, "SIGUSR2");
      await until(() => existsSync(file), "the probe to answer");
      return read();
    },
    atExit: read,
  };
}
