import type { Clock } from "../base/clock.ts";

const FAILURES_TO_OPEN = 5;
const OPEN_FOR = 30_000;
const FIRST_BACKOFF = 100;

/** Spaces out restarts of a failing server, and after five failures in a row leaves it alone for a while. */
export class Breaker {
  readonly #clock: Clock;
  #failures = 0;
  #lastFailure = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** How long until it may be tried again, or 0. Once that has passed, a single failure opens it again. */
  openFor(): number {
    return this.#failures >= FAILURES_TO_OPEN ? this.#remaining(OPEN_FOR) : 0;
  }

  /** How long to wait before a restart. */
  backoff(): number {
    if (this.#failures === 0 || this.#failures >= FAILURES_TO_OPEN) return 0;
    return this.#remaining(FIRST_BACKOFF * 2 ** (this.#failures - 1));
  }

  failed(): void {
    this.#failures++;
    this.#lastFailure = this.#clock.now();
  }

  succeeded(): void {
    this.#failures = 0;
  }

  #remaining(wait: number): number {
    const elapsed = this.#clock.now() - this.#lastFailure;
    // A clock that was set back must not shut a server out for hours.
    return elapsed < 0 ? 0 : Math.max(0, wait - elapsed);
  }
}
