import { closeSync, constants, existsSync, fstatSync, fsyncSync, openSync, readSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf } from "../../base/errors.ts";
import { makePrivateFolder } from "../../base/files.ts";
import { type Marks, marksFolder, marksIn } from "./marks.ts";

const MAX_BYTES = 64 * 1024 * 1024;
// Without O_NONBLOCK, a named pipe in the ledger's place would hang the process.
const READ = constants.O_RDONLY | constants.O_NONBLOCK;

/** Append-only bytes. Both methods throw when they cannot do their job. */
export interface LedgerStore {
  readFrom(offset: number): Buffer;
  /** Returns only once the text is on disk. */
  append(text: string): void;
  /** A store that cannot lose records has no need of them. */
  marks?: Marks;
}

export function ledgerFile(callFolder: string): string {
  return join(callFolder, "ledger.jsonl");
}

/** Whether the call has a ledger, or shows signs of having had one. */
export function hasLedger(callFolder: string): boolean {
  return existsSync(ledgerFile(callFolder)) || existsSync(marksFolder(callFolder));
}

/** Opens the file by name each time, so that one which was removed or cut short is noticed. */
export function fileStore(file: string): LedgerStore {
  return {
    marks: marksIn(dirname(file)),
    readFrom(offset: number): Buffer {
      try {
        return withFile(file, READ, (descriptor) => readRest(descriptor, offset));
      } catch (error) {
        if (offset === 0 && codeOf(error) === "ENOENT") return Buffer.alloc(0);
        throw error;
      }
    },
    append(text: string): void {
      makePrivateFolder(dirname(file));
      const isNew = withFile(file, "a", (descriptor) => {
        const wasEmpty = fstatSync(descriptor).size === 0;
        // One write, so that records from two processes never interleave.
        if (writeSync(descriptor, text) < Buffer.byteLength(text)) throw new Error("the disk is full");
        fsyncSync(descriptor);
        return wasEmpty;
      });
      if (isNew) withFile(dirname(file), READ, fsyncSync);
    },
  };
}

export function memoryStore(): LedgerStore {
  const chunks: Buffer[] = [];
  let size = 0;
  return {
    readFrom(offset: number): Buffer {
      let first = chunks.length;
      let start = size;
      while (start > offset) start -= chunks[--first]?.length ?? 0;
      return Buffer.concat(chunks.slice(first)).subarray(offset - start);
    },
    append(text: string): void {
      const chunk = Buffer.from(text);
      chunks.push(chunk);
      size += chunk.length;
    },
  };
}

function readRest(descriptor: number, offset: number): Buffer {
  const stats = fstatSync(descriptor);
  const { size } = stats;
  if (!stats.isFile()) throw new Error("it is not a file");
  if (size < offset) throw new Error("it has been cut short");
  if (size > MAX_BYTES) throw new Error("it is over the limit of 64 MB");
  const bytes = Buffer.alloc(size - offset);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, offset));
}

function withFile<T>(file: string, flags: string | number, use: (descriptor: number) => T): T {
  const descriptor = openSync(file, flags, 0o600);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
