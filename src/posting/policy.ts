import type { Ruling } from "./types.ts";

/** A fact that is a string is absent when all is well, and otherwise says what is wrong. */
export interface ProposalFacts {
  silent: boolean;
  outgoingFault: string | undefined;
  confidence: number;
  thresholds: { send: number; draft: number };
  duplicate: string | undefined;
  /** Nothing on this call may go by itself just now: `mode: draft`, broken settings, a ledger fault, caution. */
  draftsOnly: string | undefined;
  /** This post may not: its evidence, its target, an objection, or an edit that replaces text. */
  doubt: string | undefined;
  /** Automatic posts already held, sent or unknown. */
  used: number;
  cap: number;
}

/** What becomes of a new post. The first rule that applies decides. */
export function ruleOnProposal(facts: ProposalFacts): Ruling {
  const { confidence, thresholds } = facts;
  if (facts.silent) return { status: "blocked", reason: "the call is silent" };
  if (facts.outgoingFault) return { status: "blocked", reason: facts.outgoingFault };
  if (confidence < thresholds.draft) return { status: "dropped", reason: under(confidence, thresholds.draft) };
  if (facts.duplicate) return { status: "duplicate", reason: facts.duplicate };
  if (confidence < thresholds.send) return { status: "draft", reason: under(confidence, thresholds.send) };
  if (facts.draftsOnly) return { status: "draft", reason: facts.draftsOnly };
  if (facts.doubt) return { status: "draft", reason: facts.doubt };
  if (facts.used >= facts.cap) return overCap(facts.cap);
  return { status: "held", reason: "waiting out the objection window" };
}

export interface ReleaseFacts {
  silent: boolean;
  draftsOnly: string | undefined;
  /** Part of the call since the evidence was not heard, and never will be. */
  gap: string | undefined;
  objection: string | undefined;
  confidence: number;
  /** `confidence.send` as it is now. The user may have raised it since the post was held. */
  threshold: number;
  /** Automatic posts already sent or unknown. */
  sent: number;
  cap: number;
  /** Milliseconds until the window closes; negative once it has. */
  windowLeft: number;
  /** Someone began to speak in the window, and their words have yet to arrive. */
  wordsOnTheirWay: boolean;
  feedLive: boolean;
  /** The agent was shown the window's lines, and ended that turn without withdrawing the post. */
  agentHasLooked: boolean;
}

export type Release =
  { action: "release" } | { action: "wait"; on: "window" | "feed" | "agent" } | { action: "stop"; ruling: Ruling };

/** News that has waited this long past its window is stale, and the user should look at it first. */
const LONGEST_WAIT = 5 * 60_000;

/** What becomes of a held post at this moment. */
export function ruleOnRelease(facts: ReleaseFacts): Release {
  if (facts.silent) return stop({ status: "blocked", reason: "the call went silent while it was held" });
  const doubt = facts.draftsOnly ?? facts.gap ?? facts.objection;
  if (doubt) return stop({ status: "draft", reason: doubt });
  if (facts.confidence < facts.threshold)
    return stop({ status: "draft", reason: under(facts.confidence, facts.threshold) });
  if (facts.sent >= facts.cap) return stop(overCap(facts.cap));
  if (facts.windowLeft > 0 || facts.wordsOnTheirWay) return { action: "wait", on: "window" };
  if (!facts.feedLive) return { action: "wait", on: "feed" };
  if (!facts.agentHasLooked) return { action: "wait", on: "agent" };
  return { action: "release" };
}

/** Gives up on a post that has been ready but for the feed or the agent for too long. */
export function ruleOnDelay(waited: number): Ruling | undefined {
  if (waited < LONGEST_WAIT) return undefined;
  return { status: "draft", reason: "the call or Claude could not be heard from for five minutes" };
}

function stop(ruling: Ruling): Release {
  return { action: "stop", ruling };
}

function under(confidence: number, threshold: number): string {
  return `confidence ${confidence} is under ${threshold}`;
}

function overCap(cap: number): Ruling {
  return { status: "queued", reason: `the cap of ${cap} automatic post${cap === 1 ? "" : "s"} is used up` };
}
