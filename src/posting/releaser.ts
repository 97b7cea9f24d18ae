import type { Cancel } from "../base/clock.ts";
import { Listeners } from "../base/listeners.ts";
import { askTarget } from "./at-target.ts";
import { deliver } from "./deliver.ts";
import { Hold } from "./hold.ts";
import type { OutboxParts } from "./parts.ts";
import { ruleOnDelay, ruleOnRelease } from "./policy.ts";
import type { Post, Ruling } from "./types.ts";

const RECHECK = 1000;
const RETRY = 2000;
const ASK_LIMIT = 60_000;

/** Watches the held posts, and sends each one when the policy releases it. */
export class Releaser {
  /** A post waits only for the agent to look at the lines of its window. */
  readonly onWantsAgent = new Listeners();

  readonly #parts: OutboxParts;
  readonly #track: (work: Promise<unknown>) => void;
  readonly #holds = new Map<string, Hold>();
  #cancel: Cancel | undefined;

  constructor(parts: OutboxParts, track: (work: Promise<unknown>) => void) {
    this.#parts = parts;
    this.#track = track;
  }

  hold(post: Post): void {
    this.#holds.set(post.id, new Hold(this.#parts));
  }

  agentLooked(throughLine: number): void {
    for (const hold of this.#holds.values()) hold.lookedThrough = Math.max(hold.lookedThrough, throughLine);
    this.review();
  }

  /** Milliseconds until each held post's window closes. */
  countdowns(): { post: Post; left: number }[] {
    return this.#held().map(([post, hold]) => ({ post, left: Math.max(0, hold.facts(post).windowLeft) }));
  }

  review(): void {
    if (this.#holds.size === 0) return;
    const waits = this.#held().map(([post, hold]) => this.#step(post, hold));
    this.#cancel?.();
    if (this.#holds.size > 0) this.#cancel = this.#parts.clock.after(Math.min(RECHECK, ...waits), () => this.review());
  }

  stop(): void {
    this.#holds.clear();
    this.#cancel?.();
  }

  /** Gives the time until the post is next worth a look. */
  #step(post: Post, hold: Hold): number {
    const facts = hold.facts(post);
    const release = ruleOnRelease(facts);
    const now = this.#parts.clock.elapsed();
    if (facts.windowLeft <= 0) hold.readySince ??= now;
    const ruling = release.action === "stop" ? release.ruling : ruleOnDelay(now - (hold.readySince ?? now));

    if (ruling) this.#rule(post, ruling);
    else if (release.action === "wait" && release.on === "agent") this.onWantsAgent.emit();
    else if (release.action === "release" && now >= hold.busyUntil) {
      hold.busyUntil = Number.POSITIVE_INFINITY;
      this.#track(this.#release(post, hold).finally(() => (hold.busyUntil = this.#parts.clock.elapsed() + RETRY)));
    }
    return facts.windowLeft > 0 ? facts.windowLeft : RECHECK;
  }

  /** Each wait gives the call time to change, so the policy is asked again after each. */
  async #release(post: Post, hold: Hold): Promise<void> {
    const parts = this.#parts;
    const stillClear = (): boolean => {
      parts.ledger.refresh();
      const unchanged = this.#holds.has(post.id) && parts.ledger.state.posts.get(post.id)?.status === "held";
      return unchanged && ruleOnRelease(hold.facts(post)).action === "release";
    };

    const lastWord = (): Ruling | undefined => {
      // By now the post has its place under the cap.
      const release = ruleOnRelease({ ...hold.facts(post), sent: 0 });
      return release.action === "stop" ? release.ruling : undefined;
    };

    const askedAt = parts.clock.elapsed();
    if (!(await parts.confirmFeed()) || !stillClear()) return;
    const { check, duplicate } = await askTarget(parts, post, ASK_LIMIT);
    if (!(await parts.confirmFeed())) return;
    const ruledOut = await parts.judge.ruledOut(post);
    // Tuple vouched for the call up to when it was asked, and the window may have grown since.
    if (!stillClear() || hold.facts(post).windowLeft > askedAt - parts.clock.elapsed()) return;

    if (ruledOut) this.#rule(post, { status: "draft", reason: ruledOut });
    else if (duplicate) this.#rule(post, { status: "duplicate", reason: duplicate });
    else if (check.outcome === "ok") await deliver(parts, post, { by: "policy" }, lastWord);
    else this.#rule(post, { status: check.outcome === "manual" ? "draft" : "failed", reason: check.reason });
  }

  #rule(post: Post, ruling: Ruling): void {
    this.#parts.ledger.change(post, { ...ruling, by: "policy" });
  }

  #held(): [Post, Hold][] {
    const { posts } = this.#parts.ledger.state;
    return [...this.#holds].flatMap(([id, hold]): [Post, Hold][] => {
      const post = posts.get(id);
      if (post?.status === "held") return [[post, hold]];
      this.#holds.delete(id);
      return [];
    });
  }
}
