/** Far above any record of Tuple's. */
const LONGEST_LINE = 8 * 1024 * 1024;

/** Stands for a line over the limit: it reads as a damaged record, so the loss is noticed. */
const OVERSIZED = "{oversized";

/** Cuts bytes into lines, holding back a half-written one, even if it stops inside a character. */
export class LineBuffer {
  #parts: Buffer[] = [];
  #size = 0;

  /** The lines that this chunk completes, blank ones left out. */
  push(chunk: Buffer): string[] {
    const lines: string[] = [];
    let start = 0;
    for (let end = chunk.indexOf(10); end !== -1; end = chunk.indexOf(10, start)) {
      this.#hold(chunk.subarray(start, end));
      lines.push(this.unfinished());
      this.clear();
      start = end + 1;
    }
    this.#hold(chunk.subarray(start));
    return lines.filter((line) => line !== "");
  }

  /** What has come since the last newline. */
  unfinished(): string {
    return this.#size > LONGEST_LINE ? OVERSIZED : Buffer.concat(this.#parts).toString().trim();
  }

  clear(): void {
    this.#parts = [];
    this.#size = 0;
  }

  #hold(part: Buffer): void {
    this.#size += part.length;
    if (this.#size <= LONGEST_LINE && part.length > 0) this.#parts.push(part);
  }
}
