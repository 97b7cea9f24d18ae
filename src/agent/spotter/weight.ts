import { anyOf, wordSet } from "../../transcript/talk/phrases.ts";
import type { Sentence } from "../../transcript/talk/sentences.ts";
import { isFact, type Term, termsOf, ticketsIn } from "../../transcript/talk/terms.ts";

import { areaOf, TECHNOLOGIES } from "./areas.ts";

/** An agreed action of this weight is news for certain. One point less is worth a draft. */
export const CLEARLY_NEWS = 3;

const LASTING_VERB = anyOf(
  "(?:deprecat|migrat|standardi[sz]|retir|postpon|freez|upgrad|downgrad|releas|enforc|consolidat|descop|mandat)(?:e|ing)",
  "(?:adopt|sunset|decommission|launch|ship|deploy|delay|revert|ban|defer)(?:t?ing|ping|ning|ring)?",
  "roll(?:ing)? (?:(?:it|that|this) )?(?:back|out)|go(?:ing)? (?:with|live)|cut(?:ting)? over|stop(?:ping)? supporting|phas(?:e|ing) out",
);
const CHANGING_VERB = anyOf(
  "(?:mov|us|rais|increas|reduc|remov|delet|enabl|disabl|replac|requir|stor|renam|chang|mak|rewrit|rotat|archiv|pag|serv|cach|expir|schedul|scal|merg|paus|clos|leav)(?:e|ing)",
  "(?:switch|swap|drop|lower|bump|keep|stick|stay|pin|set|cap|add|split|cut|kill|push|turn|limit|put|return|hold|shard|build|extend|block|allow|default|stop|skip|mark|assign|gate|support|double|version|retry|send|reject)(?:[ptn]?ing)?",
);
/** Verbs of looking, trying and deliberating, which decide nothing. */
const PASSING_VERB =
  wordSet(`look see check try rerun re-run scroll grab read print step search grep paste copy continue
  talk chat discuss think figure find jump hop wrap pair meet sync debug refresh reload click type save ask ping watch poke
  dig come circle catch hope pretend assume focus walk recap know reproduce repro verify confirm stash rebase checkout zoom
  decide revisit investigate explore evaluate compare review remember understand worry`);
/** Usually the next keystroke, but news with a date or a standing rule: "run the migration on Saturday". */
const EVERYDAY_VERB =
  wordSet(`open run log pull take get test commit restart have give wait say start begin finish pick be
  need show share call go`);
const ON_SCREEN = anyOf(
  "(?:file|line|function|variable|var|const|constant|helper|method|class|loop|import|comment|branch|tab|terminal|console|breakpoint)(?:e?s)?",
  "(?:debugger|assertion|assert|test|mock|stub|fixture|param|argument|typo|statement|folder|screen|editor|string|array|boolean|todo)s?",
  "whitespace|lunch|coffee|snack|curl|font|localhost|local|locally|laptop|the (?:call|meeting|standup)|my",
);
const FOR_THE_MOMENT = anyOf(
  "here|real quick|quickly|for a (?:sec|second|minute|moment|bit)|(?:and|to) (?:see|try|check|look)|see (?:if|what|whether|how)|first$|temporarily|on my machine|a (?:quick )?break|move on|for the moment|again|on purpose|reinstall|on the (?:left|right)|a (?:test )?request|rule (?:it|that) out",
);
const FROM_NOW_ON = anyOf(
  "from now on|going forward|by default|(?:for|on|across|in) (?:all|every)|everywhere|no longer|any ?more|instead of|rather than|for good|in favou?r of|always|support for",
);
const OURS = anyOf("we|our|us|lets|should|ought|rather");
/** "The second one" and "those two" name no amount. */
const COUNTING = wordSet("1 2 one two second");
const DEADLINE = anyOf(
  "(?:next|this|end of(?: the)?) (?:week|sprint|month|quarter|year|release)|q[1-4]|(?:by|in) (?:a|\\d+) (?:days?|weeks?|months?)",
);

/**
 * How much an action sounds like something that the team would want to hear. Lasting verbs, parts of the system,
 * names, amounts and dates count for it; the code on screen and the present moment count against it.
 */
export function weightOf(action: Sentence, topics: ReadonlySet<string>): number {
  const { plain } = action;
  const terms = termsOf([action]);
  const head = plain
    .replace(/^(?:(?:not|just|also|actually|all|officially|definitely|finally|really|probably|go ahead and) ){1,3}/, "")
    .split(" ", 3);
  const leads = (verbs: RegExp): boolean => verbs.exec(head.join(" "))?.index === 0;
  const verb = leads(LASTING_VERB) ? 2 : Number(leads(CHANGING_VERB) || LASTING_VERB.test(plain));
  const isPart = ({ meaning, at }: Term): boolean =>
    (at > 0 || verb === 0) && (areaOf(meaning) !== undefined || topics.has(meaning));
  const parts = new Set(terms.filter(isPart).map(({ meaning }) => meaning)).size;
  const dated = terms.some(({ kind }) => kind === "date") || DEADLINE.test(plain);
  const everyday = EVERYDAY_VERB.has(head[0] ?? "") && !leads(LASTING_VERB);
  if (PASSING_VERB.has(head[0] ?? "") || (everyday && !((dated || FROM_NOW_ON.test(plain)) && parts > 0))) return 0;

  const named = terms.some(({ kind, meaning }) => kind === "name" || TECHNOLOGIES.has(meaning));
  const signs = [
    dated,
    named,
    terms.some(({ kind }) => kind === "number"),
    FROM_NOW_ON.test(plain),
    /\b(?:from now on|going forward)\b/.test(plain),
    ticketsIn([action]).length > 0,
  ];
  const against = [ON_SCREEN.test(plain), FOR_THE_MOMENT.test(plain), / to the (?:top|bottom)\b/.test(plain)];
  // "Go with the first one" and "use the staging token" say too little to tell anyone else.
  if (!signs.includes(true) && terms.length < (head[0] === "use" ? 3 : 2)) return 0;
  return verb + Math.min(parts, 2) + signs.filter(Boolean).length - 2 * against.filter(Boolean).length;
}

/** How much a sentence is about the team's business, whatever its grammar. Under 0, it is about the work in hand. */
export function stakesOf(sentence: Sentence): number {
  const { plain } = sentence;
  if (ON_SCREEN.test(plain) || FOR_THE_MOMENT.test(plain)) return -1;
  const terms = termsOf([sentence]);
  const subjects = [
    terms.some(({ meaning }) => areaOf(meaning) !== undefined),
    terms.some(({ kind, meaning }) => kind === "name" || TECHNOLOGIES.has(meaning)),
    terms.some((term) => isFact(term) && !COUNTING.has(term.word)) || DEADLINE.test(plain),
    FROM_NOW_ON.test(plain),
  ];
  const signs = [LASTING_VERB.test(plain) || CHANGING_VERB.test(plain), OURS.test(plain), terms.length >= 3];
  return subjects.includes(true) ? [...subjects, ...signs].filter(Boolean).length : 0;
}
