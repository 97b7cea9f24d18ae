import { anyOf, OPENERS, upTo } from "../../transcript/talk/phrases.ts";
import { type Said, type Sentence, sentenceFrom } from "../../transcript/talk/sentences.ts";
import { moodOf } from "../../transcript/talk/stance.ts";
import { termsOf, ticketsIn } from "../../transcript/talk/terms.ts";
import { areaOf } from "./areas.ts";
import type { News } from "./news.ts";
import { NOT_YET, UNSURE } from "./reports.ts";
import { written } from "./wording.ts";

const ID = "(?:[a-z][a-z0-9]{1,9}-\\d{1,6}|[\\w.-]{1,40}/[\\w.-]{1,100}#\\d{1,7})";
const STATE =
  "(?:done|fixed|merged|closed|resolved|finished|completed?|implemented|approved|shipped|deployed|released|live|landed|reverted|rolled (?:back|out)|reopened|verified|blocked|unblocked|cancell?ed|delayed|postponed|(?:pushed|moved|moving|slipping) to|going to slip|on hold|(?:in|under) (?:code )?(?:review|progress|qa|testing|prod|production|staging)|on (?:staging|prod|production)|(?:ready|up) (?:for|to) [^ ]+|an? (?:duplicate|dupe|regression)|waiting (?:on|for)|caused by|due to|assigned to|will not fix|good to (?:close|go))";
const IS =
  "(?:(?:is|was|are|has|been|got|just|now|all|finally|already|officially|fully|basically|actually|totally|also|still|back|currently|no longer|can be|should be) ){1,4}";
const HAPPENED = `(?:${IS}${STATE}|(?:just |has )?(?:landed|shipped|merged|slipped|passed (?:qa|review)|went (?:out|live)))`;
const DID =
  "(?:merged|closed|fixed|finished|shipped|deployed|resolved|completed|implemented|reopened|reverted|rolled (?:back|out)|landed|released|verified|patched|unblocked|wrapped up|picked up|started on|marked|moved|(?:found|identified|confirmed) the (?:root )?(?:cause|bug|problem)|(?:tracked|narrowed) down|root.caused|figured out|reproduced|can reproduce|(?:pushed|opened|put up|have) (?:a|the) (?:fix|pr|patch|pull request))";
const I_DID = `(?:i|we) (?:(?:have|just|already|finally|also) ){0,3}${DID}`;
const WORK = `(?:the|my|our) ${upTo(2)}(?:fix|hotfix|pr|pull request|patch|change|work|migration|bug|ticket)`;
const CAUSE = "(?:(?:the )?root cause|the (?:cause|bug|problem|issue|culprit|fix))";

/** What one person means to do about a ticket is worth no more than a draft. */
const INTENDS = /^(?:I'll|I'm going to|(?:You|We) can (?:take|pick|own)) /;
/** The report and the ticket's id in one clause. */
const TICKET_NEWS = anyOf(
  `(?:${WORK} (?:(?:for|on|in) )?(?:ticket )?)?${ID} ${upTo(5)}${HAPPENED}`,
  `${I_DID} ${upTo(7)}${ID}`,
  `(?:${CAUSE}|cause) (?:of|for|on|in|with|behind) ${ID} (?:is|was|turned out)|${ID} ${upTo(2)}(?:turned out to be|(?:root )?cause (?:is|was)|happens (?:because|when))`,
  `(?:(?:i|we) (?:am|are) )?(?:closing|reopening|marking|picking up|taking over) ${ID}|(?:that|this) (?:fixes|fixed|closes|resolves) ${ID}`,
  `(?:i am|we are) (?:(?:all )?(?:done|finished) with|blocked on) ${ID}|that is ${ID} ${STATE}`,
  `^${OPENERS}(?:just )?${DID} ${upTo(4)}${ID}`,
  `(?:i will|i am going to|you can|we can) (?:take|pick up|own|close|reopen|mark) ${ID}|i am taking ${ID}`,
);
const LABEL = "(?:update|status|note|comment|news|progress)";
/** The ticket is named first, as a heading: "For API-412, …". */
const HEADING = new RegExp(
  `^${OPENERS}(?:(?:as for|for|on|about|regarding|re|with) )?(?:ticket )?${ID}(?= (?!is |was |has ))`,
);
/** "Update on API-412: …", after which anything of substance is the update. */
const LABELLED = new RegExp(
  `^${OPENERS}(?:${upTo(4)}${LABEL} (?:(?:on|for|to|about|in) )?(?:ticket )?${ID}|${ID} ${LABEL})(?: (?:that|saying|to say|is that))?(?= )`,
);
const STILL_TO_DO = anyOf("(?:needs?|have|has|forgot) to|lets|should|remind|no|any");
const REPORT = anyOf(`${HAPPENED}|${I_DID}|${CAUSE} (?:is|was)|turn(?:s|ed) out|(?:are|been|is now) [a-z]{3,20}ed`);
/** Reports on a ticket without naming it. */
const IT_IS = new RegExp(`^${OPENERS}(?:yes )?(?:(?:it|that|this)(?: one| ticket)? (?=${HAPPENED}(?![^ ])))`);
const DID_IT = new RegExp(`^${OPENERS}(?:yes )?(${I_DID}) (?:it|that one|that(?= (?:this|yesterday|today)|$))(?![^ ])`);
const ITS_WORK = new RegExp(
  `^${OPENERS}(?:yes )?(?=${WORK} ${HAPPENED}|(?:the )?root cause (?:is|was)|${I_DID} (?:${WORK}|and|it is|it was))(?!.{0,60} for the )`,
);
const BARE_STATE = new RegExp(`^${OPENERS}(?:yes )?(?=(?:all )?${STATE}(?: and |$))`);
const EXPLAINS = new RegExp(
  `^${OPENERS}(?:it (?:was|is an?)|(?:it )?turn(?:s|ed) out|${CAUSE} (?:is|was)|${WORK} |${I_DID} (?:it|the))`,
);
const OPENING = new RegExp(`^${OPENERS}`);
const LOOKS_BACK = 3;

/** A ticket's new state, which is news without anyone's agreement. */
export function ticketNewsIn(said: Said, before: readonly Said[], after: readonly Said[]): News | undefined {
  const own = idsIn(said);
  const report = own.length > 0 ? namedReport(said) : unnamedReport(said, before);
  if (!report) return undefined;
  const { ticket, body, naming } = report;
  const end = after.findIndex((each) => !explains(each));
  const details = after.slice(0, Math.min(2, end < 0 ? after.length : end));
  return {
    kind: "ticket",
    ticket,
    body: [body, ...details.map((each) => written(each))].join(" "),
    lines: [...new Set([...naming.lines, ...said.lines])],
    sure: !UNSURE.test(said.plain) && !INTENDS.test(body),
  };
}

interface Report {
  ticket: string;
  body: string;
  /** The sentence that has the ticket's id. */
  naming: Said;
}

function namedReport(said: Said): Report | undefined {
  const found = TICKET_NEWS.exec(said.plain);
  if (!found) return headedReport(said);
  const leadUp = said.plain.slice(0, found.index).trim().split(" ").slice(-4).join(" ");
  if (NOT_YET.test(leadUp) || NOT_YET.test(found[0].replace("will not fix", ""))) return undefined;
  const told = sentenceFrom(said, found.index + (OPENING.exec(found[0])?.[0].length ?? 0));
  const [ticket] = idsIn(told);
  return ticket === undefined ? undefined : { ticket, body: written(told), naming: said };
}

function headedReport(said: Said): Report | undefined {
  const label = LABELLED.exec(said.plain)?.[0];
  const heading = label ?? HEADING.exec(said.plain)?.[0];
  const [ticket] = idsIn(said);
  if (heading === undefined || ticket === undefined || said.words.at(-1)?.includes("?")) return undefined;
  const told = sentenceFrom(said, heading.length);
  const reported = REPORT.exec(told.plain);
  const introduced = label !== undefined && /(?:[:,]|^that|^saying)$/.test(said.words.at(-told.words.length - 1) ?? "");
  if (!reported && !(introduced && termsOf([told]).length >= 3)) return undefined;
  const leadUp = `${heading.replace(/\blets /, "")} ${told.plain.slice(0, reported?.index ?? 0)}`.trim();
  if (NOT_YET.test(leadUp) || STILL_TO_DO.test(leadUp)) return undefined;
  return { ticket, body: written(told, `${ticket}:`), naming: said };
}

/** "What about API-412?" "That's merged." */
function unnamedReport(said: Said, before: readonly Said[]): Report | undefined {
  const pronoun = IT_IS.exec(said.plain) ?? DID_IT.exec(said.plain);
  const asked = before
    .slice(-1)
    .some((each) => moodOf(each) === "question" && !/\byou\b(?! (?:on|with|at))/.test(each.plain));
  const found = pronoun ?? ITS_WORK.exec(said.plain) ?? (asked ? BARE_STATE.exec(said.plain) : null);
  if (!found) return undefined;
  // "It" can only be the last thing talked about, but "the fix" can reach a little further.
  const spoken = before.filter((each) => termsOf([each]).length > 0).slice(pronoun ? -1 : -LOOKS_BACK);
  const naming = spoken.findLast((each) => idsIn(each).length > 0);
  const [ticket, another] = naming ? idsIn(naming) : [];
  if (!naming || ticket === undefined || another !== undefined) return undefined;
  const told = sentenceFrom(said, found[0].length);
  const lead = pronoun ? `${found[1]?.replace(/^we/, "We") ?? ""} ${ticket}` : `${ticket}:`;
  return { ticket, body: written(told, lead), naming };
}

/** Whether the speaker's next sentence goes on with the report. */
function explains(next: Said): boolean {
  if (moodOf(next) !== "statement" || UNSURE.test(next.plain) || idsIn(next).length > 0) return false;
  return (
    EXPLAINS.test(next.plain) ||
    (/^(?:the|we) /.test(next.plain) && termsOf([next]).some(({ meaning }) => areaOf(meaning)))
  );
}

function idsIn(sentence: Sentence): string[] {
  if (!/[-#]\d/.test(sentence.plain)) return [];
  return [
    ...ticketsIn([sentence]),
    ...sentence.plain.split(" ").filter((word) => /^[\w.-]{1,40}\/[\w.-]{1,100}#\d{1,7}$/.test(word)),
  ];
}
