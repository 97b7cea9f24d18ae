import type { Clock } from "../base/clock.ts";
import { Listeners } from "../base/listeners.ts";
import type { Gate, PrivacyOptions, Someone, Verdict } from "../privacy/types.ts";
import type { CallEvent, Line, Speech } from "../transcript/events.ts";
import { formatLine } from "../transcript/line-format.ts";
import { Pulse } from "./pulse.ts";

export interface HeardLine extends Line {
  /** When it reached us, on the steady clock. Windows count from here, so late transcription cannot shorten one. */
  heardAt: number;
}

/** How long transcription may take after a speaker stops. */
const TRANSCRIPTION_LAG = 6000;
/** Speech arrives at most a few lines out of order. */
const REORDERING = 10;

/** By our clock or by Tuple's, since a stalled feed brings late what happened in time. */
export function isWithin(event: Pick<HeardLine, "at" | "heardAt">, line: HeardLine, window: number): boolean {
  return event.heardAt <= line.heardAt + window || event.at <= (line.until ?? line.at) + window;
}

/** What has been heard of a call, and what has not. No line gets in without passing the gate. */
export class Hearing {
  /** Fires after anything that could change what becomes of a held post. */
  readonly onChange = new Listeners();
  readonly lines: HeardLine[] = [];
  /** What was typed in Tuple's chat, each with the number of the line before it. It can object, but is no evidence. */
  readonly chats: Line[] = [];
  /** Text other than speech that a post may draw its facts from: the screen, look-ups, who is on the call. */
  readonly sources = new Set<string>();
  /** When the call began, by its own times. */
  origin: number | undefined;

  readonly #gate: Gate;
  readonly #clock: Clock;
  readonly #pulse: Pulse;
  readonly #speaking = new Map<string, { since: number; at: number; stoppedAt?: number }>();
  #feedLive = false;
  #transcribing = true;
  #gap: { afterLine: number; reason: string } | undefined;
  #caution: { throughLine: number; reason: string } | undefined;

  constructor(gate: Gate, clock: Clock) {
    this.#gate = gate;
    this.#clock = clock;
    this.#pulse = new Pulse(clock, () => this.#markGap("the computer slept or its clock changed during the window"));
  }

  get verdict(): Verdict {
    return this.#gate.verdict();
  }

  get peak(): Verdict {
    return this.#gate.peak();
  }

  get feedLive(): boolean {
    return this.#feedLive && this.#transcribing;
  }

  setFeedLive(live: boolean): void {
    this.#feedLive = live;
    this.onChange.emit();
  }

  /** Gives the new line, if the event was speech. */
  take(event: CallEvent): HeardLine | undefined {
    // Times that start near zero are already counted from the start of the call.
    this.origin ??= event.at < 3_600_000 ? 0 : event.at;
    const line = event.type === "speech" ? this.#hear(event) : this.#note(event);
    this.#judged();
    return line;
  }

  meet(person: Someone): void {
    this.sources.add(person.name);
    this.#gate.meet(person);
    this.#judged();
  }

  configure(options: PrivacyOptions): void {
    this.#gate.configure(options);
    this.#judged();
  }

  format(line: Line): string {
    return formatLine(line, this.origin ?? 0);
  }

  /** The lines with these numbers that exist, in order. */
  cited(numbers: readonly number[]): HeardLine[] {
    return [...new Set(numbers)].sort((a, b) => a - b).flatMap((n) => this.lines[n - 1] ?? []);
  }

  /** Every line that arrived, or was spoken, after this one. */
  after(line: Line): HeardLine[] {
    const early = this.lines.slice(Math.max(0, line.n - 1 - REORDERING), line.n - 1).filter(({ at }) => at > line.at);
    return [...early, ...this.lines.slice(line.n)];
  }

  /** Why part of the call since this line went unheard, if it did. */
  gapSince(n: number): string | undefined {
    this.#pulse.check();
    return this.#gap && this.#gap.afterLine >= n ? this.#gap.reason : undefined;
  }

  /** Why the gate has been at caution at some point since this line, if it has. */
  cautionSince(n: number): string | undefined {
    return this.#caution && this.#caution.throughLine >= n ? this.#caution.reason : undefined;
  }

  /** Whether someone who began to speak within `window` of this line has words that are yet to arrive. */
  awaitsWordsAfter(line: HeardLine, window: number): boolean {
    const now = this.#clock.elapsed();
    return [...this.#speaking.values()].some(
      ({ since, at, stoppedAt = now }) =>
        isWithin({ heardAt: since, at }, line, window) && now < stoppedAt + TRANSCRIPTION_LAG,
    );
  }

  stop(): void {
    this.#pulse.stop();
  }

  #hear({ at, until, speaker, speakerId, text }: Speech): HeardLine {
    this.#pulse.check();
    const line = { n: this.lines.length + 1, at, until, speaker, text, heardAt: this.#clock.elapsed() };
    this.#gate.hear(line);
    this.lines.push(line);
    this.sources.add(speaker);
    this.#speaking.delete(speakerId ?? "");
    this.#speaking.delete("");
    if (!this.#transcribing) this.#markGap("transcription was off during the window");
    return line;
  }

  #note(event: Exclude<CallEvent, Speech>): undefined {
    if (event.type === "joined" || event.type === "left") this.meet(event.person);
    if (event.type === "chat") this.#read({ ...event, n: this.lines.length });
    if (event.type === "speaking") this.#noteSpeaking(event.speakerId ?? "", event.at, event.on);
    if (event.type === "speech-lost") this.#noteSpeaking("", event.at, true, false);
    if (event.type === "transcription") {
      this.#transcribing = event.on;
      if (!event.on) this.#markGap("transcription was off during the window");
    }
    if (event.type === "shared-content") {
      this.#gate.see(event);
      for (const text of [event.app, event.title, event.url]) if (text) this.sources.add(text);
    }
  }

  #read(chat: Line): void {
    this.#gate.hear(chat);
    this.chats.push(chat);
  }

  #noteSpeaking(speaker: string, at: number, ...changes: boolean[]): void {
    const now = this.#clock.elapsed();
    for (const on of changes) {
      const known = this.#speaking.get(speaker);
      const stillDue = known && now < (known.stoppedAt ?? now) + TRANSCRIPTION_LAG;
      if (on) this.#speaking.set(speaker, stillDue ? { since: known.since, at: known.at } : { since: now, at });
      else if (known) known.stoppedAt ??= now;
    }
  }

  #judged(): void {
    const { verdict } = this;
    if (verdict.level === "caution") this.#caution = { throughLine: this.lines.length, reason: verdict.reason };
    this.onChange.emit();
  }

  #markGap(reason: string): void {
    this.#gap = { afterLine: this.lines.length, reason };
  }
}
