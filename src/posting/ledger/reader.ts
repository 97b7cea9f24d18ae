import { messageOf } from "../../base/errors.ts";
import { LEDGER_VERSION, type LedgerRecord, parseRecord } from "./records.ts";
import { applyRecord, emptyState, type LedgerState } from "./state.ts";
import type { LedgerStore } from "./store.ts";

/** Follows a store, and keeps the state that its records add up to. */
export class LedgerReader {
  readonly state: LedgerState = emptyState();
  /** Why the store could not be read, or was written by a newer release. Nothing may be added while this is set. */
  unreadable: string | undefined;
  /** The number of the first line that is no record. */
  damagedLine: number | undefined;
  /** The store does not end in a newline, so the next record must start with one. */
  endsMidLine = false;

  readonly #store: LedgerStore;
  #offset = 0;
  #lines = 0;
  #torn = false;
  #newer = false;

  constructor(store: LedgerStore) {
    this.#store = store;
  }

  get damage(): number | undefined {
    return this.damagedLine ?? (this.#torn ? this.#lines + 1 : undefined);
  }

  /** Reads what is new, and gives the records that took effect. */
  read(): LedgerRecord[] {
    let bytes: Buffer;
    try {
      bytes = this.#store.readFrom(this.#offset);
    } catch (error) {
      this.unreadable = messageOf(error);
      return [];
    }
    const applied = bytes.length > 0 ? this.#take(bytes) : [];
    this.unreadable = this.#newer ? "a newer release of the liaison wrote it" : undefined;
    return applied;
  }

  #take(bytes: Buffer): LedgerRecord[] {
    const whole = bytes.lastIndexOf("\n") + 1;
    const lines = bytes.toString("utf8", 0, whole).split("\n").slice(0, -1);
    const tail = bytes.toString("utf8", whole);
    this.endsMidLine = tail !== "";
    this.#torn = tail.trim() !== "" && !parseRecord(tail);
    // A torn tail is read again next time, in case its writer is still at work.
    this.#offset += this.#torn ? whole : bytes.length;
    if (this.#torn) this.#salvage(tail);
    else if (tail) lines.push(tail);

    return lines.flatMap((line) => {
      if (line.trim() === "") return [];
      this.#lines += 1;
      const record = parseRecord(line.trim());
      if (record) return applyRecord(this.state, record) ? [record] : [];
      this.damagedLine ??= this.#lines;
      this.#salvage(line);
      return [];
    });
  }

  #salvage(line: string): void {
    if (Number(/^\{"type":"[\w-]+","v":(\d+),/.exec(line)?.[1]) > LEDGER_VERSION && line.endsWith("}"))
      this.#newer = true;
    // Nothing lifts silence, not even damage to its record.
    if (line.includes('{"type":"sil')) {
      const reason = "the ledger holds a damaged record of silence";
      this.state.silence ??= { at: this.state.startedAt ?? 0, by: "policy", reason, category: null, line: null };
    }
  }
}
