import type { Cancel, Clock } from "../base/clock.ts";
import { Listeners } from "../base/listeners.ts";
import type { Cue } from "./cues.ts";

export const PAUSE = 1000;
/** People can talk for a long time without a pause. */
const LONGEST_WAIT_FOR_PAUSE = 3000;
/** So that one wake brings a proposal and its answer. */
const WAIT_FOR_ANSWER = 8000;
const MOST_STRETCH = 3;
const MOST_HUNCHES_SAVED = 4;

/** Decides when the agent is due a look at the call. Silence and filler never reach it, so they wake nobody. */
export class Waker {
  readonly onDue = new Listeners();
  due = false;

  readonly #clock: Clock;
  readonly #interval: () => number;
  #stretch = 1;
  #cuedAt: number | undefined;
  /** When every hunch so far will have been earned back. */
  #paidOffAt = 0;
  #proposed = false;
  #timer: { at: number; cancel: Cancel } | undefined;

  constructor(clock: Clock, interval: () => number) {
    this.#clock = clock;
    this.#interval = interval;
  }

  /** A line was spoken. */
  heard(cue?: Cue): void {
    const now = this.#clock.elapsed();
    if (cue === "news" || cue === "addressed") this.#cuedAt ??= now;
    if (this.due) return;
    if (this.#cuedAt !== undefined) this.#wakeIn(Math.min(PAUSE, this.#cuedAt + LONGEST_WAIT_FOR_PAUSE - now));
    else if (cue === "proposal") this.#propose();
    else if (cue === "hunch" && (this.#proposed || this.#spendHunch())) this.#wakeWithin(PAUSE);
    else if (!this.#timer) this.#wakeIn(this.#interval() * this.#stretch);
  }

  wakeNow(): void {
    this.stop();
    this.due = true;
    this.onDue.emit();
  }

  /** The agent has been given everything so far. */
  collected(): void {
    this.stop();
    this.#stretch = this.#cuedAt === undefined && !this.#proposed ? Math.min(MOST_STRETCH, this.#stretch + 1) : 1;
    this.#proposed = false;
    this.#cuedAt = undefined;
    this.due = false;
  }

  stop(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
  }

  #propose(): void {
    this.#proposed = true;
    this.#wakeWithin(Math.min(WAIT_FOR_ANSWER, this.#interval()));
  }

  /** Most hunches are wrong and every wake is paid for again in each later request, so they are rationed. */
  #spendHunch(): boolean {
    const now = this.#clock.elapsed();
    const price = this.#interval() * MOST_STRETCH;
    const paidOffAt = Math.max(this.#paidOffAt, now) + price;
    if (paidOffAt > now + MOST_HUNCHES_SAVED * price) return false;
    this.#paidOffAt = paidOffAt;
    return true;
  }

  #wakeWithin(delay: number): void {
    if (!this.#timer || this.#timer.at > this.#clock.elapsed() + delay) this.#wakeIn(delay);
  }

  #wakeIn(delay: number): void {
    this.stop();
    this.#timer = { at: this.#clock.elapsed() + delay, cancel: this.#clock.after(delay, () => this.wakeNow()) };
  }
}
