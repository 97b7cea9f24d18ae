import { LiaisonError } from "../base/errors.ts";
import { admit } from "./admit.ts";
import { addVersion, findUnsent, revise, sendByHand } from "./by-hand.ts";
import { settle } from "./deliver.ts";
import { isSilent, type OutboxParts } from "./parts.ts";
import { giveUpHeld, recover } from "./recover.ts";
import { Releaser } from "./releaser.ts";
import type { Actor, Post, Proposal, Ruling } from "./types.ts";

/** Far more than any call needs; it keeps a runaway agent from filling the disk. */
const MOST_POSTS = 500;
const WITHDRAWN = "Claude withdrew it";

/** A running call's only way out. Proposals come in here, and nothing in them can approve a post. */
export class Outbox {
  readonly releaser: Releaser;

  readonly #parts: OutboxParts;
  readonly #work = new Set<Promise<unknown>>();
  #queue: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(parts: OutboxParts) {
    this.#parts = parts;
    this.releaser = new Releaser(parts, (work) => this.#track(work));
    for (const post of recover(parts.ledger)) this.#track(settle(parts, post));
    parts.hearing.onChange.add(() => this.#heard());
  }

  get silent(): boolean {
    return isSilent(this.#parts);
  }

  propose(proposal: Proposal, author: Actor): Promise<Post> {
    return this.#inTurn(() => this.#admit(proposal, author));
  }

  /** A new wording or target for an unsent post. It is always a draft, and takes the old one's place only if `asked`. */
  revise(id: string, proposal: Proposal, asked: boolean): Promise<Post> {
    return this.#inTurn(async () => {
      const { ledger, judge } = this.#parts;
      if ((await judge.fault(proposal)) !== undefined || this.silent) return this.#admit(proposal, "agent");
      if (asked) return revise(ledger, id, proposal, "agent");
      const old = findUnsent(ledger, id);
      // Whoever wants other words does not want these to go out meanwhile.
      if (old.status === "held") ledger.change(old, { status: "draft", reason: "Claude reworded it", by: "policy" });
      return addVersion(ledger, old, proposal, { author: "agent", reason: `it is another version of ${id}` });
    });
  }

  /** Stops a held post. A draft is the user's to drop, so it only gets a warning. */
  withdraw(id: string): Post {
    const { ledger } = this.#parts;
    const post = findUnsent(ledger, id);
    const warning = post.reason.endsWith(WITHDRAWN) ? post.reason : `${post.reason}; ${WITHDRAWN}`;
    const ruling: Ruling =
      post.status === "held" ? { status: "dropped", reason: WITHDRAWN } : { status: post.status, reason: warning };
    if (ruling.reason !== post.reason) ledger.change(post, { ...ruling, by: "agent" });
    return ledger.state.posts.get(id) ?? post;
  }

  /** For good: there is no way back. */
  silence(by: "agent" | "user"): void {
    const reason = by === "user" ? "you asked for it" : "Claude judged the talk private";
    this.#parts.ledger.silence({ by, reason, category: null, line: null });
    this.releaser.review();
  }

  /** Only for words that the user typed. */
  sendTyped(id: string): Promise<Post> {
    const work = sendByHand(this.#parts, id, "running");
    this.#track(work);
    return work;
  }

  close(): void {
    this.#closed = true;
    this.releaser.stop();
    giveUpHeld(this.#parts.ledger, "the call ended while it was held");
  }

  /** Resolves when no proposal or send is under way. */
  async settled(): Promise<void> {
    while (this.#work.size > 0) await Promise.allSettled(this.#work);
  }

  async #admit(proposal: Proposal, author: Actor): Promise<Post> {
    const post = await admit(this.#parts, proposal, author);
    if (post.status === "held") this.releaser.hold(post);
    if (this.#closed) this.close();
    this.releaser.review();
    return this.#parts.ledger.state.posts.get(post.id) ?? post;
  }

  #heard(): void {
    const { verdict } = this.#parts.hearing;
    if (verdict.level === "silent") {
      const { reason, category, line } = verdict;
      this.#parts.ledger.silence({ by: "policy", reason, category, line });
    }
    this.releaser.review();
  }

  /** One proposal at a time, so that parallel calls cannot race the cap or the duplicate check. */
  #inTurn(step: () => Promise<Post>): Promise<Post> {
    const work = this.#queue.then(() => {
      if (this.#parts.ledger.state.lastNumber < MOST_POSTS) return step();
      throw new LiaisonError("too-many-posts", `This call has had ${MOST_POSTS} proposals, and takes no more.`);
    });
    this.#queue = this.#track(work);
    return work;
  }

  #track(work: Promise<unknown>): Promise<unknown> {
    const done: Promise<unknown> = Promise.allSettled([work]).then(() => this.#work.delete(done));
    this.#work.add(done);
    return done;
  }
}
