import type { Health } from "../../posting/types.ts";
import { mentionsOf } from "../../transcript/talk/naming.ts";
import { anyOf, OPENERS, upTo } from "../../transcript/talk/phrases.ts";
import { type Said, type Sentence, sentenceFrom } from "../../transcript/talk/sentences.ts";
import { isTentative, moodOf } from "../../transcript/talk/stance.ts";
import { ticketsIn } from "../../transcript/talk/terms.ts";
import type { Known, News } from "./news.ts";
import { written } from "./wording.ts";

const ID = "(?:[a-z][a-z0-9]{1,9}-\\d{1,6}|[\\w.-]{1,40}/[\\w.-]{1,100}#\\d{1,7})";
const STATE =
  "(?:done|fixed|merged|closed|resolved|finished|completed?|shipped|deployed|released|live|landed|reverted|rolled back|reopened|verified|blocked|unblocked|cancell?ed|on hold|in (?:code )?(?:review|progress|qa|prod|production|staging)|on (?:staging|prod|production)|(?:ready|up) (?:for|to) [^ ]+|an? (?:duplicate|dupe)|waiting (?:on|for)|caused by|assigned to|will not fix|good to close)";
const IS =
  "(?:(?:is|was|are|has|been|got|just|now|all|finally|already|officially|fully|basically|actually|totally|also|still|back|can be|should be) ){1,4}";
const DID =
  "(?:merged|closed|fixed|finished|shipped|deployed|resolved|completed|reopened|reverted|landed|released|wrapped up|picked up|started on|marked|moved|found the (?:root )?cause|reproduced)";

const TICKET_NEWS = anyOf(
  `(?:(?:the|my|our) ${upTo(2)}(?:fix|pr|patch|change|work|migration) (?:for|on) (?:ticket )?)?${ID} (?:${upTo(5)}${IS}${STATE}|(?:just )?(?:landed|shipped|merged|went (?:out|live)))`,
  `(?:i|we) (?:(?:have|just|already|finally|also) ){0,3}${DID} ${upTo(5)}${ID}`,
  `(?:the )?(?:root )?cause (?:of|for|on) ${ID} (?:is|was)|${ID} ${upTo(2)}(?:turned out to be|(?:root )?cause (?:is|was))`,
  `(?:(?:i|we) (?:am|are) )?(?:closing|reopening|marking|picking up|taking over) ${ID}|that (?:fixes|closes|resolves) ${ID}`,
  `(?:i am|we are) (?:all )?(?:done|finished) with ${ID}|that is ${ID} ${STATE}`,
  `^${OPENERS}(?:just )?${DID} ${upTo(4)}${ID}`,
  `(?:i will|i am going to|you can|we can) (?:take|pick up|own|close|reopen|mark) ${ID}|i am taking ${ID}`,
);
const IT_IS = new RegExp(`^${OPENERS}(?:yes )?(?:(?:it|that|this)(?: one| ticket)? (?=${IS}${STATE}(?![^ ])))`);
const DID_IT = new RegExp(
  `^${OPENERS}(?:yes )?((?:i|we) (?:have |just |already ){0,2}${DID}) (?:it|that one|that(?= (?:this|yesterday|today)|$))(?![^ ])`,
);
const NOT_YET = anyOf(
  "if|once|when|after|until|before|whether|unless|as soon as|assuming|make sure|check|thought|hope|not|pretend|says?",
);
const UNSURE = anyOf(
  "i think|i believe|pretty sure|probably|should be|still|apparently|i heard|mostly|almost|i will|i am going to|(?:you|we) can|last (?:month|year|quarter)|ago",
);
const EXPLAINS = /^(?:it was|(?:it )?turn(?:s|ed) out|the (?:root )?(?:cause|fix|bug|problem) (?:is|was))\b/;

const HEALTH: readonly [Health, RegExp][] = [
  [
    "off_track",
    anyOf(
      "(?:is|are) (?:[^ ]+ )?(?:off track|behind schedule|not on track|not going to make|delayed|running (?:late|behind))|has slipped",
    ),
  ],
  ["at_risk", anyOf("(?:is|are) (?:(?!not )[^ ]+ )?(?:at risk|slipping|going to slip|blocked)|will slip")],
  ["on_track", anyOf("(?:is|are) (?:(?!not )[^ ]+ )?(?:on track|on schedule|ahead of schedule)")],
];
const PROJECT = /(?:^| )(?:the )((?:[^ ]+ ){1,3}(?:project|migration|redesign|rewrite|upgrade|rollout|launch))(?= )/;

/** A ticket's new state or a project's health, which is news without anyone's agreement. */
export function updateIn(
  said: Said,
  nearby: { before: readonly Said[]; next: Said | undefined },
  known: Known,
): News | undefined {
  if (isTentative(said)) return undefined;
  return ticketUpdate(said, nearby.next) ?? ticketByPronoun(said, nearby.before) ?? projectStatus(said, known);
}

function ticketUpdate(said: Said, next: Said | undefined): News | undefined {
  const found = TICKET_NEWS.exec(said.plain);
  if (
    !found ||
    NOT_YET.test(lastWords(said.plain.slice(0, found.index), 4)) ||
    NOT_YET.test(found[0].replace("will not fix", ""))
  )
    return undefined;
  const told = sentenceFrom(said, found.index + (new RegExp(`^${OPENERS}`).exec(found[0])?.[0].length ?? 0));
  const [ticket] = idsIn(told);
  if (ticket === undefined) return undefined;
  const why = next && EXPLAINS.test(next.plain) && moodOf(next) === "statement" ? ` ${written(next)}` : "";
  return { kind: "ticket", ticket, body: written(told) + why, lines: said.lines, sure: !UNSURE.test(said.plain) };
}

/** "What about API-412?" "That's merged." */
function ticketByPronoun(said: Said, before: readonly Said[]): News | undefined {
  const found = IT_IS.exec(said.plain) ?? DID_IT.exec(said.plain);
  const asked = before.at(-1);
  const [ticket, another] = asked ? idsIn(asked) : [];
  if (
    !found ||
    !asked ||
    ticket === undefined ||
    another !== undefined ||
    (TICKET_NEWS.test(asked.plain) && moodOf(asked) !== "question")
  )
    return undefined;
  const body = written(sentenceFrom(said, found[0].length), `${found[1]?.replace(/^we/, "We") ?? ""} ${ticket}`);
  return {
    kind: "ticket",
    ticket,
    body,
    lines: [...new Set([...asked.lines, ...said.lines])],
    sure: !UNSURE.test(said.plain),
  };
}

function projectStatus(said: Said, { projects }: Known): News | undefined {
  for (const [health, words] of HEALTH) {
    const found = words.exec(said.plain);
    if (!found || NOT_YET.test(said.plain.slice(0, found.index))) continue;
    const text = said.words.join(" ");
    const project = projects.find((name) => mentionsOf(name, text).length > 0) ?? PROJECT.exec(said.plain)?.[1];
    if (project === undefined) return undefined;
    const opening = new RegExp(`^${OPENERS}(?:(?:quick |status )?update |by the way )?`).exec(said.plain)?.[0] ?? "";
    return {
      kind: "status",
      project,
      health,
      body: written(sentenceFrom(said, opening.length)),
      lines: said.lines,
      sure: false,
    };
  }
  return undefined;
}

/** Whether a sentence gives some project's health, even one whose name we do not know. */
export function tellsHealth(sentence: Sentence): boolean {
  return (
    moodOf(sentence) !== "question" &&
    /track|schedule|risk|slip|delayed/.test(sentence.plain) &&
    HEALTH.some(([, words]) => words.test(sentence.plain))
  );
}

function idsIn(sentence: Sentence): string[] {
  return [
    ...ticketsIn([sentence]),
    ...sentence.plain.split(" ").filter((word) => /^[\w.-]{1,40}\/[\w.-]{1,100}#\d{1,7}$/.test(word)),
  ];
}

function lastWords(plain: string, count: number): string {
  return plain.trim().split(" ").slice(-count).join(" ");
}
