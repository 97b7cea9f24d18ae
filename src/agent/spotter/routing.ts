import type { Route } from "../../profile/types.ts";
import { namesChannel } from "../../transcript/talk/naming.ts";
import { sentencesOf } from "../../transcript/talk/sentences.ts";
import { type Term, termsOf } from "../../transcript/talk/terms.ts";
import { meaningSet } from "../../transcript/talk/vocabulary.ts";
import { areaOf } from "./areas.ts";
import type { Known } from "./news.ts";

export interface Channel {
  name: string;
  guessed: boolean;
}

const FALLBACK = "#team";
/** Words of a channel's name or description that do not set it apart. */
const GENERIC = meaningSet(
  "eng engineering dev proj channel change work related discussion question announcement general flow",
);
/** Beats any sum of weaker signs. Among channels whose names were said, the one with the fewest topics wins. */
const NAMED = 1000;
const CATCH_ALL =
  /\b(?:(?:any|every)thing else|catch.?all|default|(?:engineering|technical|team|general|other) (?:decisions|updates|news))\b|^decisions/i;
const SAID_CHANNEL =
  /(?:^| )(?:in|to|on|into|tell) (?:#([a-z][\w-]{1,60})|the ((?:[a-z][\w-]{1,30} ){1,2})channel)(?![^ ])/;
/** "For #eng-api: …" needs no verb. The hyphen tells it from a colour or a directive. */
const ADDRESSED = /(?:^| )for #([a-z]{2,20}-[\w-]{1,40})(?![^ ])/;
const NOT_A_NAME = /\b(?:same|other|right|wrong|main|usual|slack|team|go|release|error|done|beta|stable) $/;

/** The channel that someone asked for, if any. It may be one that is never chosen otherwise. */
export function askedChannel(text: string, routes: readonly Route[]): string | undefined {
  const mapped = routes.filter(({ kind, name }) => kind === "chat" && namesChannel(name, text));
  const [longest] = mapped.sort((a, b) => b.name.length - a.name.length);
  if (longest) return longest.name;
  for (const { plain } of sentencesOf(text)) {
    const [, typed, spoken] = /\b(?:post|tell|announce|share|know)\b/.test(plain)
      ? (SAID_CHANNEL.exec(plain) ?? [])
      : [];
    const name =
      typed ??
      ADDRESSED.exec(plain)?.[1] ??
      (spoken && !NOT_A_NAME.test(spoken) ? spoken.trim().replace(" ", "-") : undefined);
    if (name !== undefined && namesChannel(`#${name}`, text)) return `#${name}`;
  }
  return undefined;
}

/** The narrowest channel that fits the news, or failing that the talk that led up to it. */
export function fittingChannel(body: string, leadUp: string, routes: readonly Route[]): Channel {
  const channels = routes.filter(({ kind, manualOnly }) => kind === "chat" && !manualOnly);
  const [news, context] = [termsOf(sentencesOf(body)), termsOf(sentencesOf(leadUp))];
  const [best] = channels
    .map((route) => ({
      route,
      fit: fitOf(route, news),
      background: fitOf(route, context),
      breadth: topicsOf(route).length,
    }))
    .sort((a, b) => b.fit - a.fit || b.background - a.background || a.breadth - b.breadth);
  if (best && (best.fit >= 1.5 || (best.fit >= 1 && best.background >= 2)))
    return { name: best.route.name, guessed: false };
  const catchAll = channels.find(({ description }) => CATCH_ALL.test(description));
  if (catchAll) return { name: catchAll.name, guessed: false };
  return { name: best && (best.fit > 0 || best.background >= 2) ? best.route.name : FALLBACK, guessed: true };
}

export function knownFrom(routes: readonly Route[]): Known {
  return {
    prefixes: routes.filter(({ kind, name }) => kind === "ticket" && name.endsWith("-")).map(({ name }) => name),
    projects: routes.filter(({ kind }) => kind === "status").map(({ name }) => name),
    topics: new Set(
      routes
        .filter(({ kind, manualOnly }) => kind !== "doc" && !manualOnly)
        .flatMap((route) => topicsOf(route).map(({ meaning }) => meaning)),
    ),
  };
}

/** The channel's own name counts most, then the words that describe it, then words from the same area, then synonyms. */
function fitOf(route: Route, terms: readonly Term[]): number {
  const name = distinctive(route.name);
  const topics = topicsOf(route);
  const scores = new Map<string, number>();
  for (const { meaning, word } of terms) {
    const same = topics.filter((topic) => topic.meaning === meaning);
    const literal = same.some((topic) => topic.word.slice(0, 4) === word.slice(0, 4));
    const related = topics.some((topic) => areaOf(meaning)?.has(topic.meaning));
    if (literal && name.some((topic) => topic.meaning === meaning)) return NAMED - topics.length;
    scores.set(meaning, Math.max(literal ? 2 : 0, related ? 1.5 : 0, same.length > 0 ? 1 : 0));
  }
  return [...scores.values()].reduce((sum, score) => sum + score, 0);
}

function topicsOf({ name, description }: Route): Term[] {
  return [...distinctive(name), ...distinctive(description)];
}

function distinctive(text: string): Term[] {
  return termsOf(sentencesOf(text)).filter(({ meaning, kind }) => kind !== "number" && !GENERIC.has(meaning));
}
