import type { Message, Proposal } from "../../posting/types.ts";
import type { Profile, Route } from "../../profile/types.ts";
import type { Line } from "../../transcript/events.ts";
import { sentencesOf } from "../../transcript/talk/sentences.ts";
import { meaningsOf, ticketsIn } from "../../transcript/talk/terms.ts";
import { createFinder } from "./finder.ts";
import { type News, NOTHING_KNOWN } from "./news.ts";
import { askedChannel, fittingChannel, knownFrom } from "./routing.ts";

export interface Spotter {
  /** Takes the call's next line, and gives the posts whose news it seals. */
  hear(line: Line): Proposal[];
  /** The call has ended: gives the posts whose news was still waiting for a firmer answer. */
  finish(): Proposal[];
}

interface Proposed {
  target: string;
  meanings: Set<string>;
  lastLine: number;
}

const CONFIDENCE = { sure: 0.96, guessedTarget: 0.9, unsure: 0.85 };
const LINES_KEPT = 10;
const POSTS_KEPT = 50;

/** Finds agreed decisions, ticket updates and project status by rule, with no model. */
export function createSpotter(profile: () => Profile): Spotter {
  let routes: readonly Route[] = [];
  let known = NOTHING_KNOWN;
  let recent: Line[] = [];
  let proposed: Proposed[] = [];
  const finder = createFinder(() => known);

  function propose(news: News): Proposal[] {
    const proposal = proposalFor(news, recent, routes);
    const meanings = meaningsOf(sentencesOf(proposal.body));
    const [firstLine, lastLine] = [proposal.evidence[0] ?? 0, proposal.evidence.at(-1) ?? 0];
    // One report on a ticket or a project often takes several sentences, and one post is enough for it.
    const goesOn = (earlier: Proposed): boolean => news.kind !== "decision" && firstLine <= earlier.lastLine;
    const repeats = proposed.some(
      (each) =>
        each.target === proposal.target && (goesOn(each) || [...meanings].every((one) => each.meanings.has(one))),
    );
    if (repeats) return [];
    proposed = [...proposed.slice(1 - POSTS_KEPT), { target: proposal.target, meanings, lastLine }];
    return [proposal];
  }

  return {
    hear(line): Proposal[] {
      // The user may edit context.md during the call.
      const current = profile().routes;
      if (current !== routes) [routes, known] = [current, knownFrom(current)];
      recent = [...recent.slice(1 - LINES_KEPT), line];
      return finder.hear(line).news.flatMap(propose);
    },
    finish: () => finder.finish().flatMap(propose),
  };
}

function proposalFor(news: News, recent: readonly Line[], routes: readonly Route[]): Proposal {
  const { guessed, ...place } = placeFor(news, recent, routes);
  const confidence = news.sure ? CONFIDENCE[guessed ? "guessedTarget" : "sure"] : CONFIDENCE.unsure;
  return { ...place, body: news.body, confidence, evidence: news.lines.map(({ n }) => n) };
}

function placeFor(
  news: News,
  recent: readonly Line[],
  routes: readonly Route[],
): Omit<Message, "body"> & { guessed: boolean } {
  if (news.kind === "ticket") return { kind: "ticket", target: news.ticket, guessed: false };
  if (news.kind === "status") return { kind: "status", target: news.project, health: news.health, guessed: false };
  const first = news.lines[0]?.n ?? 0;
  const textOf = (wanted: (n: number) => boolean): string =>
    recent
      .filter(({ n }) => wanted(n))
      .map(({ text }) => text)
      .join(". ");
  const asked = askedChannel(
    textOf((n) => n >= first - 1),
    routes,
  );
  if (asked !== undefined) return { kind: "chat", target: asked, guessed: false };
  const [ticket] = ticketsIn(sentencesOf(news.body));
  if (ticket !== undefined) return { kind: "ticket", target: ticket, guessed: false };
  const { name, guessed } = fittingChannel(
    news.body,
    textOf((n) => n < first && n >= first - 4),
    routes,
  );
  return { kind: "chat", target: name, guessed };
}
