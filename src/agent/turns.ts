import { Listeners } from "../base/listeners.ts";
import type { Batch, Inbox } from "./inbox.ts";
import type { Waker } from "./waker.ts";

/** Tracks what the agent has been shown and has finished with, however its batches reach it. */
export class Turns {
  /** A turn ended well. The agent had been shown everything through `seen`, and its last words were `reply`. */
  readonly onEnded = new Listeners<[seen: Batch | undefined, reply: string]>();
  readonly inbox: Inbox;
  readonly waker: Waker;

  #seen: Batch | undefined;

  constructor(inbox: Inbox, waker: Waker) {
    this.inbox = inbox;
    this.waker = waker;
  }

  take(): Batch | undefined {
    this.waker.collected();
    return this.inbox.next();
  }

  shown(batch: Batch): void {
    this.inbox.markShown(batch);
    this.#seen = batch;
    if (this.inbox.hasUnreadSpeech) this.waker.heard();
  }

  ended(reply = ""): void {
    this.onEnded.emit(this.#seen, reply);
  }

  /** The agent begins with no memory of the call. */
  startOver(): void {
    this.#seen = undefined;
    this.inbox.forget();
    this.waker.wakeNow();
  }
}
