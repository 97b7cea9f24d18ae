import type { Cancel, Clock } from "../base/clock.ts";
import { Listeners } from "../base/listeners.ts";

const PAUSE = 1000;
/** People can talk for a long time without a pause. */
const LONGEST_WAIT_FOR_PAUSE = 3000;
const MOST_STRETCH = 3;

/** Decides when the agent is due a look at the call. Silence and filler never reach it, so they wake nobody. */
export class Waker {
  readonly onDue = new Listeners();
  due = false;

  readonly #clock: Clock;
  readonly #interval: () => number;
  #stretch = 1;
  #cuedAt: number | undefined;
  #cancel: Cancel | undefined;

  constructor(clock: Clock, interval: () => number) {
    this.#clock = clock;
    this.#interval = interval;
  }

  /** A line was spoken. `cued` means that it looks like news, or addresses the agent. */
  heard(cued: boolean): void {
    const now = this.#clock.elapsed();
    if (cued) this.#cuedAt ??= now;
    if (this.due) return;
    if (this.#cuedAt !== undefined) this.#wakeIn(Math.min(PAUSE, this.#cuedAt + LONGEST_WAIT_FOR_PAUSE - now));
    else if (!this.#cancel) this.#wakeIn(this.#interval() * this.#stretch);
  }

  wakeNow(): void {
    this.stop();
    this.due = true;
    this.onDue.emit();
  }

  /** The agent has been given everything so far. */
  collected(): void {
    this.stop();
    this.#stretch = this.#cuedAt === undefined ? Math.min(MOST_STRETCH, this.#stretch + 1) : 1;
    this.#cuedAt = undefined;
    this.due = false;
  }

  stop(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }

  #wakeIn(delay: number): void {
    this.stop();
    this.#cancel = this.#clock.after(delay, () => this.wakeNow());
  }
}
