import { type AtTarget, askTarget } from "./at-target.ts";
import { messageOfPost } from "./deliver.ts";
import { draftsOnly, isSilent, type OutboxParts } from "./parts.ts";
import { type ProposalFacts, ruleOnProposal } from "./policy.ts";
import { awaitsUser, countsTowardCap, holdsItsNews } from "./standing.ts";
import type { Actor, Post, Proposal } from "./types.ts";

/** The agent is waiting for its answer, and the target is asked again before release. */
const ASK_LIMIT = 5000;
const NEIGHBOURS = 3;
const SPLIT = "read together with another post, it fails the outgoing check";

/** Gathers the facts about a proposal, has the policy rule on them, and writes the post to the ledger. */
export async function admit(parts: OutboxParts, proposal: Proposal, author: Actor): Promise<Post> {
  const { ledger, judge, hearing } = parts;
  const fault = await judge.fault(proposal);
  const halves = fault ? [] : await otherHalves(parts, proposal);
  const split = halves.length > 0;

  // The target is told nothing about a post that has already been turned down.
  const { status } = ruleOnProposal(factsOf(parts, proposal, fault, split));
  const standing = status === "held" || status === "queued" || status === "draft";
  const atTarget = standing ? await askTarget(parts, proposal, ASK_LIMIT) : undefined;

  // Nothing is awaited from here on, so the ruling is made on the call as it now stands.
  ledger.refresh();
  const ruling = ruleOnProposal(factsOf(parts, proposal, fault, split, atTarget));
  for (const post of halves.map(({ id }) => ledger.state.posts.get(id))) {
    if (post?.status === "held") ledger.change(post, { status: "draft", reason: SPLIT, by: "policy" });
  }
  const { kind, confidence, evidence } = proposal;
  const text =
    ruling.status === "blocked"
      ? { kind, target: "", body: "", lines: [] }
      : { ...messageOfPost(proposal), lines: hearing.cited(evidence).map((line) => hearing.format(line)) };
  return ledger.add({ ...ruling, author, ...text, confidence, evidence });
}

/** The earlier posts with which this one spells out something private. Posts put in between must not hide them. */
async function otherHalves({ ledger, judge }: OutboxParts, proposal: Proposal): Promise<Post[]> {
  const outbound = ledger.posts.filter((post) => countsTowardCap(post) || post.status === "sent").slice(-NEIGHBOURS);
  const latest = ledger.posts.filter((post) => outbound.includes(post) || awaitsUser(post)).slice(-2);
  const singly = [...new Set([...outbound, ...latest])].map((post) => [post]);
  for (const group of [...singly, ...[outbound, latest].filter(({ length }) => length > 1)]) {
    if (await judge.failTogether([...group, proposal].map(({ body }) => body))) return group;
  }
  return [];
}

function factsOf(
  parts: OutboxParts,
  proposal: Proposal,
  outgoingFault: string | undefined,
  split: boolean,
  atTarget?: AtTarget,
): ProposalFacts {
  const { ledger, judge, rules } = parts;
  const earlier = ledger.posts.find((post) => holdsItsNews(post) && judge.same(post.body, proposal.body));
  const manual = atTarget?.check.outcome === "manual" ? atTarget.check.reason : undefined;
  // A target that cannot be resolved comes first, because its reason lists the candidates.
  const doubt =
    atTarget && (manual ?? (split ? SPLIT : undefined) ?? judge.doubt(proposal) ?? judge.objection(proposal));
  return {
    silent: isSilent(parts),
    outgoingFault,
    confidence: proposal.confidence,
    thresholds: rules().confidence,
    duplicate: earlier ? `it says the same as ${earlier.id}` : atTarget?.duplicate,
    draftsOnly: draftsOnly(parts, proposal),
    doubt,
    used: ledger.posts.filter(countsTowardCap).length,
    cap: rules().cap,
  };
}
