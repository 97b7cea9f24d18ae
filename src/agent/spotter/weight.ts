import { anyOf, DAYS, upTo, wordSet } from "../../transcript/talk/phrases.ts";
import type { Sentence } from "../../transcript/talk/sentences.ts";
import { isFact, type Term, termsOf, ticketsIn } from "../../transcript/talk/terms.ts";
import { areaOf, TECHNOLOGIES } from "./areas.ts";
import { hasVerbOfChange, mainVerb } from "./verbs.ts";

/** An agreed action of this weight is news for certain. One point less is worth a draft. */
export const CLEARLY_NEWS = 3;

const ON_SCREEN = anyOf(
  "(?:file|line|function|variable|var|const|constant|helper|method|class|loop|import|comment|branch|tab|terminal|console|breakpoint)(?:e?s)?",
  "(?:debugger|assertion|assert|test|mock|stub|fixture|param|argument|typo|statement|folder|screen|editor|string|array|boolean|todo)s?",
  "whitespace|curl|font|null check|try catch|early return",
);
/** Named after something on the screen, but a part of the product or of how the team works. */
const NOT_ON_SCREEN =
  /\b(?:(?:query|connection) (?:string|param)|(?:payment|shipping|auth\w*) method|line item|(?:a\/b|load|smoke|flaky|integration|e2e|end.to.end) test|(?:main|release) branch|(?:log|static) file|file upload|(?:\w+ )?lambda function|(?:checkout|payment|login|confirmation) screen)(?:e?s)?\b/g;
const NOT_THE_TEAMS = anyOf("lunch|coffee|snack|pizza|dinner|drinks|localhost|local|locally|laptop|the call|my");
const FOR_THE_MOMENT = anyOf(
  "here|real quick|quickly|for a (?:sec|second|minute|moment|bit)|(?:and|to) (?:see|try|check|look|test|debug)|see (?:if|what|whether|how)|(?<!staging |canary )first$|(?:and|then) re-?run|temporarily|on my machine|a (?:quick )?break|move on|for the moment|again|on purpose|reinstall|on the (?:left|right)|a (?:test )?request|rule (?:it|that) out",
  "to the (?:top|bottom)|while we (?:debug|test|look)|for (?:this|the) (?:test|run|repro)",
);
const FROM_NOW_ON = anyOf("from now on|going forward|as a rule|from here on");
const STANDING = anyOf(
  FROM_NOW_ON.source,
  "(?:by|the) default|(?:for|on|across|in|to) (?:all|every|everyone)|across the|all (?:new|our)|everywhere|no longer|any ?more|instead of|rather than|for good|in favou?r of|always|no more|support for",
  `hourly|nightly|daily|weekly|monthly|quarterly|automatically|permanently|mandatory|required|optional|(?:every|each|once an?|twice an?) ${upTo(1)}(?:hour|night|morning|day|week|sprint|month|quarter|year|merge|release|pr|${DAYS})s?`,
);
const OURS = anyOf("we|our|us|lets|should|ought|rather");
/** "The second one" and "those two" name no amount. */
const COUNTING = wordSet("1 2 one two second");
const DEADLINE = anyOf(
  "(?:next|this|end of(?: the)?) (?:week|weekend|sprint|month|quarter|year|release)|q[1-4]|(?:by|in) (?:a|\\d+) (?:days?|weeks?|months?)",
);
/** Plans more talk, or hands someone a chore. */
const DEFERS = anyOf(
  `^[^ ]+ (?:up )?(?:an?|the|this|that) ${upTo(2)}(?:meeting|review|question|discussion|conversation|chat|decision|topic)|^[^ ]+ you|^get [^ ]+ to`,
);
const POINTS_AT = anyOf(
  "(?:this|these)(?! (?:week|weekend|sprint|month|quarter|year|release|morning|afternoon|evening|[a-z]+day|to|on|in|by)\\b) [^ ]+",
);
/** An action of this many words of substance is more than the next keystroke. */
export const SPELLED_OUT = 4;

/**
 * How much an action sounds like something that the team would want to hear. Verbs of change, parts of the system,
 * names, amounts and dates count for it; the code on screen and the present moment count against it.
 */
export function weightOf(action: Sentence, topics: ReadonlySet<string>): number {
  const { plain } = action;
  const rule = FROM_NOW_ON.test(plain);
  const { verb, rest } = mainVerb(plain);
  const standing = STANDING.test(plain);
  if ((verb === "passing" && !rule) || (DEFERS.test(rest) && !standing)) return 0;

  const terms = termsOf([action]);
  const objects = verb === "other" ? terms : terms.filter(({ word }) => !rest.startsWith(`${word} `));
  const parts = new Set(objects.filter((term) => isPart(term, topics)).map(({ meaning }) => meaning)).size;
  const dated = terms.some(({ kind }) => kind === "date") || DEADLINE.test(plain);
  const ticket = ticketsIn([action]).length > 0;
  const named = terms.some(
    ({ kind, meaning, word }) => (kind === "name" && !/^(?:api|ci|ui|db|pr)$/.test(word)) || TECHNOLOGIES.has(meaning),
  );
  const amount = terms.some(({ kind }) => kind === "number");
  const signs = [dated, standing, rule, ticket, named, amount].filter(Boolean).length;
  // "Go with the first one" and "use the staging token" say too little to tell anyone else.
  if (signs === 0 && terms.length < (rest.startsWith("use ") ? 3 : 2)) return 0;

  const against = [
    !rule && ON_SCREEN.test(plain.replace(NOT_ON_SCREEN, "")),
    NOT_THE_TEAMS.test(plain),
    FOR_THE_MOMENT.test(plain),
  ].filter(Boolean).length;
  const planned = dated || /\d (?:days|weeks|months)\b/.test(plain) || (ticket && / by [a-z]+ing /.test(plain));
  // Parts of the system come up all day, so the less the verb says, the more else it takes to be sure.
  const spelledOut = terms.length >= SPELLED_OUT;
  const full = (verb === "lasting" ? 2 : 1) + Math.min(parts, 2) + signs;
  const weight = {
    lasting: full,
    changing: signs > 0 || spelledOut ? full : Math.min(full, CLEARLY_NEWS - 1),
    other: signs > 0 ? full : 1 + Number(parts > 0 && terms.length > SPELLED_OUT),
    everyday: standing || (planned && parts > 0) ? full : Number(parts > 0 && spelledOut),
    passing: full,
  }[verb];
  return weight - 2 * against - Number(POINTS_AT.test(plain));
}

/** How much a sentence is about the team's business, whatever its grammar. Under 0, it is about the work in hand. */
export function stakesOf(sentence: Sentence): number {
  const { plain } = sentence;
  if (ON_SCREEN.test(plain) || NOT_THE_TEAMS.test(plain) || FOR_THE_MOMENT.test(plain)) return -1;
  const terms = termsOf([sentence]);
  const subjects = [
    terms.some(({ meaning }) => areaOf(meaning) !== undefined),
    terms.some(({ kind, meaning }) => kind === "name" || TECHNOLOGIES.has(meaning)),
    terms.some((term) => isFact(term) && !COUNTING.has(term.word)) || DEADLINE.test(plain),
    STANDING.test(plain),
  ];
  const signs = [hasVerbOfChange(plain), OURS.test(plain), terms.length >= 3];
  return subjects.includes(true) ? [...subjects, ...signs].filter(Boolean).length : 0;
}

/** Whether a word names a part of a software system, or something that the user's routing map speaks of. */
export function isPart({ meaning }: Term, topics: ReadonlySet<string>): boolean {
  return areaOf(meaning) !== undefined || topics.has(meaning);
}
