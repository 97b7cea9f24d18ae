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
}

const CONFIDENCE = { sure: 0.96, guessedTarget: 0.9, unsure: 0.85 };
const LINES_KEPT = 10;
const POSTS_KEPT = 50;

/** Finds agreed decisions, ticket updates and project status by rule, with no model. */
export function createSpotter(profile: () => Profile): Spotter {
  let routes: readonly Route[] = [];
  let known = NOTHING_KNOWN;
  let recent: Line[] = [];
  let proposed: { target: string; meanings: Set<string>; lastLine: number }[] = [];
  const find = createFinder(() => known);
  return {
    hear(line): Proposal[] {
      // The user may edit context.md during the call.
      const current = profile().routes;
      if (current !== routes) [routes, known] = [current, knownFrom(current)];
      recent = [...recent.slice(1 - LINES_KEPT), line];
      return find(line).news.flatMap((news) => {
        const proposal = proposalFor(news, recent, routes);
        const meanings = meaningsOf(sentencesOf(proposal.body));
        const repeats = proposed.some(
          (each) =>
            each.target === proposal.target &&
            ([...meanings].every((meaning) => each.meanings.has(meaning)) ||
              (news.lines.length > 1 && each.lastLine === news.lines[0]?.n && news.kind !== "decision")),
        );
        if (repeats) return [];
        proposed = [...proposed.slice(1 - POSTS_KEPT), { target: proposal.target, meanings, lastLine: line.n }];
        return [proposal];
      });
    },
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
    textOf((n) => n >= first),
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
