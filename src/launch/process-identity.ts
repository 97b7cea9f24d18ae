import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** When a process started, which tells it from a later one with the same pid. Undefined if it is dead. */
export function startOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
    return process.platform === "linux" ? startFromProc(pid) : startFromPs(pid);
  } catch {
    // Gone, or another user's and so not ours.
    return undefined;
  }
}

function startFromProc(pid: number): string | undefined {
  const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
  // The name comes first, in brackets, and may hold anything.
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  if (fields[0] === "Z") return undefined;
  return `${readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim()}/${fields[19]}`;
}

export function startFromPs(pid: number): string | undefined {
  // The trigger and the terminal may differ in language and time zone.
  const options = { env: { LC_ALL: "C", TZ: "UTC" }, encoding: "utf8" } as const;
  const { stdout } = spawnSync("/bin/ps", ["-o", "stat=", "-o", "lstart=", "-p", String(pid)], options);
  const [status, ...start] = stdout.trim().split(/\s+/);
  return status && !status.startsWith("Z") ? start.join(" ") : undefined;
}
