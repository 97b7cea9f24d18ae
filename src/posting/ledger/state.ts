import type { Post, Status } from "../types.ts";
import type { Entry, LedgerRecord } from "./records.ts";

export type Silence = Entry<"silence"> & { at: number };

/** What the records add up to. Every process reads them in the same order, so all agree on who won a race. */
export interface LedgerState {
  callId?: string;
  startedAt?: number;
  endedAt?: number;
  silence?: Silence;
  posts: Map<string, Post>;
  /** The highest post number seen, even in a record whose post is lost. */
  lastNumber: number;
}

const UNSENT: readonly Status[] = ["held", "draft", "queued", "failed", "blocked"];

/** Far more steps than a post takes. Past it the oldest go, except the first. */
const LONGEST_HISTORY = 100;

export function emptyState(): LedgerState {
  return { posts: new Map(), lastNumber: 0 };
}

/** Adds one record to the state. False if it is void, because another got there first. */
export function applyRecord(state: LedgerState, record: LedgerRecord): boolean {
  switch (record.type) {
    case "started":
      state.callId = record.callId;
      state.startedAt ??= record.at;
      state.endedAt = undefined;
      return true;
    case "ended":
      state.endedAt = record.at;
      return true;
    case "silence": {
      const { at, by, reason, category, line } = record;
      state.silence ??= { at, by, reason, category, line };
      return true;
    }
    case "post":
    case "status":
      state.lastNumber = Math.max(state.lastNumber, Number(record.id.slice(1)));
      return record.type === "post" ? addPost(state, record) : changePost(state, record);
  }
}

/** A send of this post began, and the record of it is gone. */
export function loseSend(state: LedgerState, id: string): void {
  state.lastNumber = Math.max(state.lastNumber, Number(id.slice(1)));
  const post = state.posts.get(id);
  if (!post || !UNSENT.includes(post.status)) return;
  const reason = "the ledger has lost its record of sending it, so it may have arrived";
  const step = { status: "unknown", reason, by: "policy" } as const;
  const history = [...post.history, { ...step, at: post.history.at(-1)?.at ?? 0 }];
  state.posts.set(id, { ...post, ...step, history });
}

/** The call went silent, and the record of it is gone. Nothing lifts silence, not even that. */
export function loseSilence(state: LedgerState): void {
  const reason = "the ledger has lost its record of why";
  state.silence ??= { at: state.startedAt ?? 0, by: "policy", reason, category: null, line: null };
}

function addPost(state: LedgerState, record: Extract<LedgerRecord, { type: "post" }>): boolean {
  if (state.posts.has(record.id)) return false;
  const { type, v, key, at, ...fields } = record;
  const { status, reason } = fields;
  state.posts.set(record.id, {
    ...fields,
    withheld: status === "blocked",
    by: "policy",
    automatic: false,
    revision: 0,
    history: [{ at, status, reason, by: "policy" }],
  });
  return true;
}

function changePost(state: LedgerState, record: Extract<LedgerRecord, { type: "status" }>): boolean {
  const post = state.posts.get(record.id);
  if (!post || record.revision <= post.revision) return false;
  const { at, status, reason, by, revision, receipt } = record;
  if (status === "sending" && !mayStartSending(state, post, record)) return false;

  const automatic = status === "sending" ? by !== "user" : post.automatic;
  const history = [...post.history, { at, status, reason, by }];
  if (history.length > LONGEST_HISTORY) history.splice(1, 1);
  state.posts.set(post.id, { ...post, status, reason, by, revision, receipt, automatic, history });
  return true;
}

function mayStartSending(state: LedgerState, post: Post, record: Entry<"status">): boolean {
  if (post.withheld || !UNSENT.includes(post.status)) return false;
  if (record.by === "user") return !state.silence || record.afterCall === true;
  return post.status === "held" && !state.silence;
}
