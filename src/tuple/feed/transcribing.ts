import type { CallEvent } from "../../transcript/events.ts";

/** Whether transcription is on, from the records and from Tuple's state, either of which may fail to say. */
export class Transcribing {
  #status: "on" | "off-by-record" | "off-by-state" | "off-but-heard" = "on";
  /** The count of events when a record last switched it. */
  #switchedAt = 0;
  #offSince = 0;

  get on(): boolean {
    return this.#status === "on";
  }

  noteEvent(event: CallEvent, count: number): void {
    if (event.type === "transcription") {
      this.#status = event.on ? "on" : "off-by-record";
      this.#switchedAt = count;
      this.#offSince = event.at;
    } else if (event.type === "speech" && this.#status === "off-by-record" && event.at > this.#offSince) {
      this.#status = "off-but-heard";
    }
  }

  /** Whether the state switched it. The state's word alone never overrides a record that said off. */
  noteState(transcribing: boolean | undefined, askedAt: number): boolean {
    if (transcribing === undefined || askedAt < this.#switchedAt) return false;
    const wasOn = this.on;
    if (!transcribing) this.#status = "off-by-state";
    else if (this.#status !== "off-by-record") this.#status = "on";
    return this.on !== wasOn;
  }
}
