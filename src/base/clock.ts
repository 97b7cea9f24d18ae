export type Cancel = () => void;

/** Time is injected, so that replays and tests need no sleeps. All values are milliseconds. */
export interface Clock {
  /** Since the epoch. It can jump, when the laptop sleeps or the user sets the time. */
  now(): number;
  /** Since some fixed moment. It never jumps, so durations are measured with it. */
  elapsed(): number;
  after(delay: number, action: () => void): Cancel;
}

export const systemClock: Clock = {
  now: () => Date.now(),
  elapsed: () => process.uptime() * 1000,
  after(delay: number, action: () => void): Cancel {
    const timer = setTimeout(action, delay);
    return () => clearTimeout(timer);
  },
};

/** Resolves after `delay`, or at once when `signal` aborts. */
export function sleep(clock: Clock, delay: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const wake = (): void => {
      cancel();
      signal?.removeEventListener("abort", wake);
      resolve();
    };
    const cancel = clock.after(delay, wake);
    signal?.addEventListener("abort", wake);
  });
}

/** The work's result, or `undefined` if it has not finished in time. The work itself is not stopped. */
export function within<T>(clock: Clock, limit: number, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(limit, () => resolve(undefined));
    work.then(resolve, reject).finally(cancel);
  });
}
