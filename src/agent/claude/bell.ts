import { randomBytes } from "node:crypto";
import type { Cancel, Clock } from "../../base/clock.ts";
import type { Batch } from "../inbox.ts";
import type { Turns } from "../turns.ts";

export interface BellParts {
  clock: Clock;
  turns: Turns;
  /** Touches the file that Claude Code watches. */
  ring(): void;
  hasNotices(): boolean;
  /** Claude Code has ignored the bell for too long. */
  onUncollected(): void;
}

type State = "off" | "idle" | "rung" | "collected" | "in-turn";

const RING_AGAIN = 2500;
const MOST_RINGS = 8;
/** Esc ends a turn and no hook says so. Ringing into a turn that is still going only queues the wake. */
const LONGEST_TURN = 15_000;
/** An open dialog holds wakes, so one that has not been shown may only be late. */
const LONGEST_QUEUE = 45_000;

/** Wakes an interactive Claude Code: we ring, its hook collects the text, and another hook says it was shown. */
export class Bell {
  readonly #parts: BellParts;
  /** By the mark that each wake carries. A wake with no batch exists only to show the user our notices. */
  readonly #outstanding = new Map<string, Batch | undefined>();
  #state: State = "off";
  #cancel: Cancel | undefined;

  constructor(parts: BellParts) {
    this.#parts = parts;
    parts.turns.waker.onDue.add(() => this.ringIfNeeded());
  }

  get idle(): boolean {
    return this.#state === "idle";
  }

  get on(): boolean {
    return this.#state !== "off";
  }

  switchOn(): void {
    this.#enter("idle");
    this.ringIfNeeded();
  }

  switchOff(): void {
    this.#enter("off");
  }

  ringIfNeeded(): void {
    if (this.idle && (this.#parts.turns.waker.due || this.#parts.hasNotices())) this.#ring(1);
  }

  /** The wake's text, if there is still a reason for one. */
  collect(): string | undefined {
    if (this.#state !== "rung") return undefined;
    const { turns, hasNotices } = this.#parts;
    const batch = turns.waker.due ? turns.take() : undefined;
    if (!batch && !hasNotices()) return void this.#enter("idle");

    const mark = `(${randomBytes(4).toString("hex")})`;
    this.#outstanding.set(mark, batch);
    this.#enter("collected", LONGEST_QUEUE, () => {
      if (batch) turns.waker.wakeNow();
      this.switchOn();
    });
    return batch ? `${mark}\n${batch.text}` : mark;
  }

  /** Claude Code is about to put this wake to the model. False if it holds nothing for the model. */
  delivered(prompt: string): boolean {
    const wakes = [...this.#outstanding].filter(([mark]) => prompt.includes(mark));
    for (const [mark, batch] of wakes) {
      this.#outstanding.delete(mark);
      if (batch) this.#parts.turns.shown(batch);
    }
    const forModel = wakes.length === 0 || wakes.some(([, batch]) => batch);
    if (forModel) this.turnBegan();
    else if (this.on) this.#enter("idle", 0, () => this.ringIfNeeded());
    return forModel;
  }

  turnBegan(): void {
    if (this.on) this.#enter("in-turn", LONGEST_TURN, () => this.switchOn());
  }

  turnEnded(): void {
    if (this.#state === "in-turn") this.switchOn();
  }

  #ring(times: number): void {
    if (times > MOST_RINGS) {
      this.switchOff();
      this.#parts.onUncollected();
      return;
    }
    this.#enter("rung", RING_AGAIN, () => this.#ring(times + 1));
    this.#parts.ring();
  }

  #enter(state: State, limit?: number, onLimit?: () => void): void {
    this.#cancel?.();
    this.#state = state;
    this.#cancel = limit !== undefined && onLimit ? this.#parts.clock.after(limit, onLimit) : undefined;
  }
}
