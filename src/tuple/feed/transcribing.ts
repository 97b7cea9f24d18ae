import type { Clock } from "../../base/clock.ts";
import type { CallEvent } from "../../transcript/events.ts";

type Status = "on" | "off-by-record" | "off-by-state" | "off-but-heard";

/** Speech that began this long after a stop is not the last of the words from before it. */
const CLEARLY_LATER = 5000;

/** Whether transcription is on, from the records, Tuple's state and the trigger, any of which may fail to say. */
export class Transcribing {
  readonly #clock: Clock;
  readonly #refiredAt: (() => number | undefined) | undefined;
  #status: Status = "on";
  /** The count of events when a record last switched it. */
  #switchedAt = 0;
  /** When it stopped by Tuple's times, and when we learnt of that by ours. */
  #offSince = 0;
  #knownOffSince = 0;

  constructor(clock: Clock, refiredAt: (() => number | undefined) | undefined) {
    this.#clock = clock;
    this.#refiredAt = refiredAt;
  }

  get on(): boolean {
    return this.#status === "on";
  }

  /** Whether this is speech that only a restart can explain, though no record told of one. */
  isBackOnAt(event: CallEvent): boolean {
    if (this.on || event.type !== "speech") return false;
    if (this.#status !== "off-by-state" && event.at >= this.#offSince + CLEARLY_LATER) return true;
    return (this.#refiredAt?.() ?? 0) > this.#knownOffSince;
  }

  noteEvent(event: CallEvent, count: number): void {
    if (event.type === "transcription") {
      this.#enter(event.on ? "on" : "off-by-record");
      this.#switchedAt = count;
      this.#offSince = event.at;
    } else if (event.type === "speech" && this.#status === "off-by-record" && event.at > this.#offSince) {
      this.#enter("off-but-heard");
    }
  }

  /** Whether the state switched it. The state's word alone never overrides a record that said off. */
  noteState(transcribing: boolean | undefined, askedAt: number): boolean {
    if (transcribing === undefined || askedAt < this.#switchedAt) return false;
    const wasOn = this.on;
    if (!transcribing) this.#enter("off-by-state");
    else if (this.#status !== "off-by-record") this.#enter("on");
    return this.on !== wasOn;
  }

  #enter(status: Status): void {
    if (this.on) this.#knownOffSince = this.#clock.now();
    this.#status = status;
  }
}
