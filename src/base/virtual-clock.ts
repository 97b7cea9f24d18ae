import type { Cancel, Clock } from "./clock.ts";

interface Timer {
  due: number;
  action: () => void;
}

/** A clock that moves only when told to. */
export class VirtualClock implements Clock {
  #now: number;
  #jumped = 0;
  readonly #timers = new Set<Timer>();

  constructor(start = 0) {
    this.#now = start;
  }

  now(): number {
    return this.#now;
  }

  elapsed(): number {
    return this.#now - this.#jumped;
  }

  after(delay: number, action: () => void): Cancel {
    const timer = { due: this.#now + Math.max(0, delay), action };
    this.#timers.add(timer);
    return (): void => void this.#timers.delete(timer);
  }

  /** Runs each timer due by `time`, in order, and waits for `settle` after each so that its work can finish. */
  async advanceTo(time: number, settle: () => Promise<unknown> = nextTurn): Promise<void> {
    for (let timer = this.#next(time); timer; timer = this.#next(time)) {
      this.#timers.delete(timer);
      this.#now = Math.max(this.#now, timer.due);
      timer.action();
      await settle();
    }
    this.#now = Math.max(this.#now, time);
  }

  advance(duration: number, settle?: () => Promise<unknown>): Promise<void> {
    return this.advanceTo(this.#now + duration, settle);
  }

  /** Moves time with no timer firing, as when a laptop sleeps or its clock is set. */
  jump(duration: number): void {
    this.#now += duration;
    this.#jumped += duration;
    for (const timer of this.#timers) timer.due += duration;
  }

  #next(limit: number): Timer | undefined {
    let first: Timer | undefined;
    for (const timer of this.#timers) if (timer.due <= limit && (!first || timer.due < first.due)) first = timer;
    return first;
  }
}

function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
