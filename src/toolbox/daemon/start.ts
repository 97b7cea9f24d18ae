import { spawn } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { LiaisonError } from "../../base/errors.ts";
import { makePrivateFolder } from "../../base/files.ts";
import { askDaemon } from "./client.ts";
import { type DaemonStatus, daemonFolder, daemonLog } from "./wire.ts";

const PATIENCE = 30_000;

/** Runs Node with these arguments in the background unless a daemon is running, and waits until one answers. */
export async function startDaemon(args: string[]): Promise<DaemonStatus> {
  const running = await askDaemon<DaemonStatus>({ type: "status" });
  if (running) return running;

  makePrivateFolder(daemonFolder());
  const log = openSync(daemonLog(), "a", 0o600);
  const child = spawn(process.execPath, args, { detached: true, stdio: ["ignore", log, log] });
  closeSync(log);
  try {
    for (const deadline = Date.now() + PATIENCE; Date.now() < deadline; await delay(20)) {
      const gone = child.exitCode !== null || child.signalCode !== null;
      const status = await askDaemon<DaemonStatus>({ type: "status" });
      // If another start won, ours must have left, or it could take over after a `stop`.
      if (status && (gone || status.pid === child.pid)) return status;
      if (gone) break;
    }
    child.kill();
    throw new LiaisonError("daemon", `The daemon did not start. See ${daemonLog()}.`);
  } finally {
    child.unref();
  }
}
