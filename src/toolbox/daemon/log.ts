import { copyFileSync, fstatSync, ftruncateSync, openSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import pino from "pino";
import { makePrivateFolder } from "../../base/files.ts";
import type { Logger } from "../../base/logger.ts";

const LARGEST = 5 * 2 ** 20;

/** Lines of JSON. When the file is full it moves to `<file>.1`, so a talkative server cannot fill the disk. */
export function openLog(file: string): Logger {
  makePrivateFolder(dirname(file));
  const descriptor = openSync(file, "a", 0o600);
  const write = (line: string): void => {
    try {
      if (fstatSync(descriptor).size > LARGEST) {
        // In place, because the process's own stderr goes to this file too.
        copyFileSync(file, `${file}.1`);
        ftruncateSync(descriptor);
      }
      writeSync(descriptor, line);
    } catch {
      // A full disk must not end the servers.
    }
  };
  return pino({ base: { pid: process.pid }, timestamp: pino.stdTimeFunctions.isoTime }, { write });
}
