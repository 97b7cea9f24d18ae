import { findUngrounded } from "../privacy/grounding.ts";
import { checkOutgoing } from "../privacy/outgoing.ts";
import type { Line } from "../transcript/events.ts";
import { isFiller } from "../transcript/filler.ts";
import type { Hearing } from "./hearing.ts";
import { findObjection } from "./reading/find-objection.ts";
import { namesTarget } from "./reading/names-target.ts";
import { sameNews } from "./reading/same-news.ts";
import { secondSpeakerAgreed } from "./reading/second-speaker.ts";
import { supports } from "./reading/supports.ts";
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

const NEARBY = 3;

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
    agreed({ evidence }: Proposal): boolean {
      const cited = hearing.cited(evidence);
      const last = cited.at(-1);
      return last !== undefined && secondSpeakerAgreed(cited, spoken(hearing.after(last)));
    },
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
  return backs(cited, proposal, hearing) ? undefined : "the lines that it cites do not support it";
}

function targetDoubt({ kind, target }: Message, hearing: Hearing, rules: Rules): string | undefined {
  const wanted = plain(target);
  const route = rules.routes.find(({ kind: routeKind, name }) => {
    if (routeKind !== kind) return false;
    const prefix = name.endsWith("-") ? plain(name) : `${plain(name)}#`;
    return kind === "ticket" ? wanted.startsWith(prefix) : wanted === plain(name);
  });
  if (route?.manualOnly) return "the routing map marks its target as company-wide, shared or private";
  if (route || namesTarget(target, hearing.lines)) return undefined;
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

/** Listens from the point where the news was first whole, so that citing a later line cannot skip an objection. */
function objectionTo(proposal: Proposal, hearing: Hearing): Line | undefined {
  const cited = hearing.cited(proposal.evidence);
  const whole = cited.findIndex((_, index) => backs(cited.slice(0, index + 1), proposal, hearing));
  const partOfTheNews = new Set(cited.slice(0, whole < 0 ? undefined : whole + 1));
  for (const line of cited) {
    const later = hearing.after(line).filter((each) => !partOfTheNews.has(each));
    const objection = findObjection(proposal, spoken(later));
    if (objection) return objection;
  }
  return undefined;
}

function backs(cited: readonly Line[], message: Message, hearing: Hearing): boolean {
  const numbers = cited.flatMap(({ n }) => Array.from({ length: 2 * NEARBY + 1 }, (_, step) => n - NEARBY + step));
  const around = hearing.cited(numbers).filter((line) => !cited.includes(line));
  return supports(message, cited, spoken(around));
}

function spoken(lines: readonly Line[]): Line[] {
  return lines.filter(({ text }) => !isFiller(text));
}

function plain(name: string): string {
  return name.trim().replace(/^#/, "").toLowerCase();
}
