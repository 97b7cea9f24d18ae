import { appendFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pino } from "pino";
import { messageOf } from "../../base/errors.ts";
import { writePrivateFile } from "../../base/files.ts";
import type { Logger } from "../../base/logger.ts";
import type { Ledger } from "../../posting/ledger/ledger.ts";

export function openLog(folder: string): Logger {
  const write = (line: string): void => {
    try {
      appendFileSync(join(folder, "liaison.log"), line, { mode: 0o600 });
    } catch {
      // The ledger reports a full disk; a log must not end the call over it.
    }
  };
  return pino({ base: null, timestamp: pino.stdTimeFunctions.isoTime }, { write });
}

/** Ids and statuses only: a post's reason can quote its text. */
export function logPosts(ledger: Ledger, log: Logger): void {
  ledger.onRecord.add((record) => {
    if (record.type === "silence") log.info({ by: record.by, line: record.line }, "The call went silent");
    else if (record.type === "post" || record.type === "status")
      log.info({ id: record.id, status: record.status }, "Post");
  });
}

/** Writes a file into each folder that exists. A failure is logged, because the call matters more than its papers. */
export function saveCopies(folders: (string | undefined)[], name: string, text: string, log: Logger): void {
  for (const folder of folders) {
    try {
      if (folder && existsSync(folder)) writePrivateFile(join(folder, name), text);
    } catch (error) {
      log.warn({ name, error: messageOf(error) }, "A file could not be written");
    }
  }
}
