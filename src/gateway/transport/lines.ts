import type { Readable } from "node:stream";

export const LONGEST_LINE: number = 64 * 1024 * 1024;

export const NEWLINE = 10;

/** Calls back with each line, in time linear in the input. After a line that is too long, nothing more is read. */
export function readLines(stream: Readable, onLine: (line: string) => void, onTooLong: () => void): void {
  let parts: Buffer[] = [];
  let size = 0;
  const flush = (): void => {
    const line = Buffer.concat(parts).toString("utf8");
    parts = [];
    size = 0;
    if (line) onLine(line);
  };
  stream.on("end", flush).on("data", (chunk: Buffer) => {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      parts.push(chunk.subarray(start, end));
      start = end + 1;
      flush();
    }
    if (start === chunk.length) return;
    parts.push(chunk.subarray(start));
    size += chunk.length - start;
    if (size <= LONGEST_LINE) return;
    parts = [];
    stream.destroy();
    onTooLong();
  });
}
