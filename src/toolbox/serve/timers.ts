import { LiaisonError } from "../../base/errors.ts";
import type { Activity } from "./activity.ts";

export interface Timer {
  id: string;
  message: string;
  after: number;
  repeat: boolean;
}

const MOST = 100;

/** Reminders that a client sets for itself. Each shows up as activity. */
export class Timers {
  readonly #activity: Activity;
  readonly #timers = new Map<string, { timer: Timer; handle: NodeJS.Timeout }>();
  #serial = 0;

  constructor(activity: Activity) {
    this.#activity = activity;
  }

  set(settings: Omit<Timer, "id">): Timer {
    if (this.#timers.size >= MOST) throw new LiaisonError("busy", `${MOST} timers are set. Cancel one first.`);
    const timer = { id: `m${++this.#serial}`, ...settings };
    const handle = setInterval(() => {
      if (!timer.repeat) this.cancel(timer.id);
      this.#activity.add("timer", { id: timer.id, message: timer.message });
    }, timer.after);
    this.#timers.set(timer.id, { timer, handle });
    return timer;
  }

  list(): Timer[] {
    return [...this.#timers.values()].map(({ timer }) => timer);
  }

  cancel(id: string): void {
    clearInterval(this.#timers.get(id)?.handle);
    if (!this.#timers.delete(id)) throw new LiaisonError("unknown-timer", `No timer "${id}" is set.`);
  }

  cancelAll(): void {
    for (const id of this.#timers.keys()) this.cancel(id);
  }
}
