import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { makePrivateFolder } from "../base/files.ts";
import { pathsFor } from "../base/paths.ts";
import { oneLine } from "../base/terminal-text.ts";
import { likelyEnv } from "../tuple/firing.ts";
import { notifyOnDesktop } from "../tuple/notify.ts";

/** Nobody sees a trigger's output, so a failure to start goes to a notification and to `trigger.log`. */
export async function reportFailure(message: string, env: NodeJS.ProcessEnv): Promise<void> {
  const text = oneLine(message);
  try {
    const { liaison } = pathsFor(likelyEnv(env), env.HOME);
    makePrivateFolder(liaison);
    appendFileSync(join(liaison, "trigger.log"), `${new Date().toISOString()} ${text}\n`, { mode: 0o600 });
  } catch {
    // A disk that cannot be written may be the very failure, and the notification still tells of it.
  }
  await notifyOnDesktop(text, env);
}
