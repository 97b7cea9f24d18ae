import { type Clock, sleep } from "../../base/clock.ts";
import type { Turns } from "../turns.ts";

export const POLL_PROMPT =
  "Listen to the call: call the transcript tool with wait set to true. " +
  "Each time it answers, handle that batch as usual, and then call it again the same way.";

/** Under the time after which Claude Code gives up on a silent tool. */
const LONGEST_POLL = 4 * 60_000;

/** The fallback when wakes go uncollected: the agent asks for each batch, and the answer waits until one is due. */
export class LongPoll {
  readonly #turns: Turns;
  readonly #clock: Clock;
  #waiting: AbortController | undefined;

  constructor(turns: Turns, clock: Clock) {
    this.#turns = turns;
    this.#clock = clock;
    turns.waker.onDue.add(() => this.#waiting?.abort());
  }

  get idle(): boolean {
    return this.#waiting !== undefined;
  }

  async next(caller: AbortSignal): Promise<string> {
    const turns = this.#turns;
    this.#waiting?.abort();
    const waiting = new AbortController();
    this.#waiting = waiting;
    caller.addEventListener("abort", () => waiting.abort());
    // Asking for more is the only sign that the agent has finished with the last batch.
    turns.ended();
    if (!turns.waker.due) await sleep(this.#clock, LONGEST_POLL, waiting.signal);
    if (this.#waiting !== waiting) return "A later call of this tool has taken over.";
    this.#waiting = undefined;
    if (caller.aborted) return "";

    const batch = turns.take();
    if (!batch) return "The call is silent, and nothing more will come. Do not call this again.";
    turns.shown(batch);
    return `${batch.text}\n\nWhen you have handled this, call transcript with wait again.`;
  }

  stop(): void {
    this.#waiting?.abort();
    this.#waiting = undefined;
  }
}
