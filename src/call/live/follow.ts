import type { Cancel } from "../../base/clock.ts";
import { Listeners } from "../../base/listeners.ts";
import type { CallEvent } from "../../transcript/events.ts";
import type { Feed, FeedState } from "../../tuple/types.ts";
import type { LiveParts } from "./parts.ts";

/** Transcription also stops a moment before a call ends, and that needs no checkpoint. */
const BEFORE_CHECKPOINT = 1500;

/** Feeds Tuple's events into a live call. */
export class Follower {
  readonly onState = new Listeners();
  readonly onCheckpoint = new Listeners();
  state: FeedState | "ended" = "catching-up";
  transcribing = true;

  readonly #parts: LiveParts;
  readonly #feed: Feed;
  /** Who is on the call bears on the gate, so a release waits for the answer. */
  #meeting: Promise<void>;
  #cancelCheckpoint: Cancel | undefined;

  constructor(parts: LiveParts) {
    this.#parts = parts;
    this.#meeting = this.#meet();
    this.#feed = parts.tuple.follow({ event: (event) => this.#take(event), state: (state) => this.#enter(state) });
  }

  /** Resolves once there is something to tell an agent: the backlog has been read, or cannot be. */
  async ready(): Promise<void> {
    if (this.state === "catching-up") await new Promise<void>((resolve) => this.onState.add(resolve));
    await this.#meeting;
  }

  async confirm(): Promise<boolean> {
    await this.#meeting;
    return this.#feed.confirm();
  }

  stop(): Promise<void> {
    this.#cancelCheckpoint?.();
    this.state = "ended";
    return this.#feed.stop();
  }

  #take(event: CallEvent): void {
    const { call, screen, clock } = this.#parts;
    if (this.state === "ended") return;
    if (event.type === "ended") this.#enter("ended");
    call.take(event);
    screen.take(event);
    if (event.type === "joined" && this.state === "live") this.#meeting = this.#meet();
    if (event.type !== "transcription") return;
    this.transcribing = event.on;
    if (!event.on && this.#parts.desk.caughtUp) {
      this.#cancelCheckpoint?.();
      this.#cancelCheckpoint = clock.after(BEFORE_CHECKPOINT, () => this.onCheckpoint.emit());
    }
  }

  #enter(state: FeedState | "ended"): void {
    const { call, desk, screen, log } = this.#parts;
    if (this.state === "ended") return;
    this.state = state;
    log.info({ state }, "Feed");
    call.hearing.setFeedLive(state === "live");
    if (state === "live") {
      desk.caughtUp = true;
      screen.start();
    }
    this.onState.emit();
  }

  async #meet(): Promise<void> {
    for (const person of (await this.#parts.tuple.participants()) ?? []) this.#parts.call.meet(person);
  }
}
