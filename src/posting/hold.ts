import { isFiller } from "../transcript/filler.ts";
import { type HeardLine, isWithin } from "./hearing.ts";
import { draftsOnly, isSilent, type OutboxParts } from "./parts.ts";
import type { ReleaseFacts } from "./policy.ts";
import { sentAutomatically } from "./standing.ts";
import type { Post } from "./types.ts";

/** A stuck "is speaking" signal must not hold a post for ever. */
const LONGEST_UTTERANCE = 30_000;

/** One held post's wait: gathers the facts on which the policy releases it. */
export class Hold {
  /** The last line that the agent had been shown when it last ended a turn. */
  lookedThrough = 0;
  /** When the window was first seen to be over. */
  readySince: number | undefined;
  /** A release is under way, or may not be tried again before this time. */
  busyUntil = 0;

  readonly #parts: OutboxParts;
  #read: { lines: number; objection: string | undefined; agreed: boolean } | undefined;

  constructor(parts: OutboxParts) {
    this.#parts = parts;
  }

  facts(post: Post): ReleaseFacts {
    const parts = this.#parts;
    const { hearing, ledger, clock } = parts;
    const { objectionWindow, stagger, cap, confidence } = parts.rules();
    const { objection, agreed } = this.#reading(post);
    const cited = hearing.cited(post.evidence);
    const last = cited.at(-1);
    const window = agreed ? objectionWindow / 3 : objectionWindow;
    const closes = last ? last.heardAt + window : Number.POSITIVE_INFINITY;
    const now = clock.elapsed();
    return {
      silent: isSilent(parts),
      draftsOnly: draftsOnly(parts, post),
      gap: hearing.gapSince(cited[0]?.n ?? 0),
      objection,
      confidence: post.confidence,
      threshold: confidence.send,
      sent: ledger.posts.filter(sentAutomatically).length,
      cap,
      windowLeft: closes + stagger - now,
      wordsOnTheirWay: last !== undefined && now < closes + LONGEST_UTTERANCE && hearing.awaitsWordsAfter(last, window),
      feedLive: hearing.feedLive,
      agentHasLooked: last !== undefined && this.lookedThrough >= this.#lastLineOfWindow(last, window),
    };
  }

  #lastLineOfWindow(evidence: HeardLine, window: number): number {
    const later = this.#parts.hearing.lines.slice(evidence.n);
    return (later.findLast((line) => isWithin(line, evidence, window) && !isFiller(line.text)) ?? evidence).n;
  }

  #reading(post: Post): { objection: string | undefined; agreed: boolean } {
    const { hearing, judge } = this.#parts;
    const lines = hearing.lines.length + hearing.chats.length;
    if (this.#read?.lines !== lines)
      this.#read = { lines, objection: judge.objection(post), agreed: judge.agreed(post) };
    return this.#read;
  }
}
