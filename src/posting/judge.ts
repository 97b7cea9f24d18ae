import { findUngrounded } from "../privacy/grounding.ts";
import { checkOutgoing } from "../privacy/outgoing.ts";
import { isAgreed, isBacked, objectionTo } from "./evidence.ts";
import type { Hearing } from "./hearing.ts";
import { findObjection } from "./reading/find-objection.ts";
import { tellsHealth } from "./reading/health.ts";
import { hidesSomething } from "./reading/hidden.ts";
import { namesTarget } from "./reading/names-target.ts";
import { sameNews } from "./reading/same-news.ts";
import type { Rules } from "./rules.ts";
import type { Message, Proposal } from "./types.ts";

/** Reads a post against the call, to give the policy its facts. A string says what is wrong. */
export interface Judge {
  /** Why this text may not leave at all. */
  fault(message: Message): Promise<string | undefined>;
  /** Whether texts that pass one by one fail when read together. */
  failTogether(texts: string[]): Promise<boolean>;
  /** Why only the user may send it. */
  doubt(proposal: Proposal): string | undefined;
  /** Why the settings, which may have been edited since it was held, no longer let it go by itself. */
  ruledOut(message: Message): Promise<string | undefined>;
  objection(proposal: Proposal): string | undefined;
  agreed(proposal: Proposal): boolean;
  same(a: string, b: string): boolean;
}

export function createJudge(hearing: Hearing, rules: () => Rules): Judge {
  return {
    fault: (message) => outgoingFault(message, rules()),
    async failTogether(texts: string[]): Promise<boolean> {
      const { privacy } = rules();
      return Boolean((await checkOutgoing(texts.join(" "), privacy)) ?? (await checkOutgoing(texts.join(""), privacy)));
    },
    doubt: (proposal) =>
      evidenceDoubt(proposal, hearing) ??
      targetDoubt(proposal, hearing, rules()) ??
      (proposal.edit?.mode === "replace" ? "it replaces text on a page" : undefined) ??
      groundingDoubt(proposal, hearing, rules()),
    ruledOut: async (message) => (await outgoingFault(message, rules())) ?? targetDoubt(message, hearing, rules()),
    objection(proposal: Proposal): string | undefined {
      const line = objectionTo(proposal, hearing);
      if (line) return `someone objected or took it back at L${line.n}`;
      const typed = hearing.chats.filter(({ n }) => n >= Math.min(...proposal.evidence));
      return findObjection(proposal, typed) && "someone objected in Tuple's chat";
    },
    agreed: (proposal) => isAgreed(proposal, hearing),
    same: sameNews,
  };
}

/** The target is checked too, since resolving it sends it to the vendor. The user's own routes are exempt. */
export async function outgoingFault(
  message: Message,
  rules: Pick<Rules, "privacy" | "routes">,
): Promise<string | undefined> {
  const texts = [message.body];
  if (message.edit?.mode === "replace") texts.push(message.edit.find);
  if (!rules.routes.some(({ name }) => plain(name) === plain(message.target))) texts.push(message.target);
  for (const text of texts) {
    const fault = await checkOutgoing(text, rules.privacy);
    if (fault) return fault.reason;
  }
  return undefined;
}

function evidenceDoubt(proposal: Proposal, hearing: Hearing): string | undefined {
  const missing = proposal.evidence.find((n) => !hearing.lines[n - 1]);
  if (missing !== undefined) return `it cites L${missing}, which nobody has said`;
  const cited = hearing.cited(proposal.evidence);
  if (cited.length === 0) return "it cites no evidence";
  if (hidesSomething(proposal.body)) return "it holds markup or emoji that cannot be checked against the call";
  if (!isBacked(proposal, hearing)) return "the lines that it cites do not support it";
  const { health } = proposal;
  return health && !tellsHealth(health, cited)
    ? "the lines that it cites do not give the project that health"
    : undefined;
}

function targetDoubt({ kind, target }: Message, hearing: Hearing, rules: Rules): string | undefined {
  const wanted = plain(target);
  const route = rules.routes.find(({ kind: routeKind, name }) => {
    if (routeKind !== kind) return false;
    const prefix = name.endsWith("-") ? plain(name) : `${plain(name)}#`;
    return kind === "ticket" ? wanted.startsWith(prefix) : wanted === plain(name);
  });
  // Calling a channel a page does not make it any less wide.
  if (
    route?.manualOnly ||
    rules.routes.some(({ name, manualOnly }) => manualOnly && name.toLowerCase() === target.toLowerCase())
  )
    return "the routing map marks its target as company-wide, shared or private";
  const name = kind === "chat" && !/^https?:/i.test(target) ? `#${wanted}` : target;
  if (route || namesTarget(name, hearing.lines)) return undefined;
  return "its target is not in the routing map and was not named on the call";
}

function groundingDoubt({ kind, target, body }: Message, hearing: Hearing, rules: Rules): string | undefined {
  const sources = [
    ...hearing.lines.map(({ text }) => text),
    ...hearing.sources,
    ...rules.routes.map(({ name }) => name),
  ];
  const unnamedTicket = kind === "ticket" && !namesTarget(target, hearing.lines);
  const invented = [...(unnamedTicket ? findUngrounded(target, sources) : []), ...findUngrounded(body, sources)];
  if (invented.length === 0) return undefined;
  return `not from the call, the screen or a look-up: ${invented.slice(0, 5).join(", ")}`;
}

function plain(name: string): string {
  return name.trim().replace(/^#/, "").toLowerCase();
}
