import { anyOf, upTo, wordSet } from "../../transcript/talk/phrases.ts";

/** How much a verb says, by itself, that something is going to be different. */
type Verb = "lasting" | "changing" | "other" | "everyday" | "passing";

const LASTING = anyOf(
  "(?:deprecat|migrat|standardi[sz]|retir|postpon|freez|upgrad|downgrad|releas|enforc|consolidat|descop|mandat|requir|discontinu)(?:e|ing)",
  "(?:adopt|sunset|decommission|launch|ship|deploy|delay|revert|ban|defer)(?:t?ing|ping|ning|ring)?",
  "(?:roll(?:ing)? (?:(?:it|that|this) )?(?:back|out)|go(?:ing)? (?:with|live)|cut(?:ting)? over|stop(?:ping)? supporting|phas(?:e|ing) out|shut(?:ting)? down|no more)",
);
const CHANGING = anyOf(
  "(?:mov|us|rais|increas|reduc|remov|delet|enabl|disabl|replac|stor|renam|chang|mak|rewrit|rotat|archiv|pag|serv|cach|expir|schedul|scal|merg|paus|clos|leav|hid|introduc|combin)(?:e|ing)",
  "(?:switch|swap|drop|lower|bump|keep|stick|stay|pin|set|cap|add|split|cut|kill|push|turn|limit|put|return|hold|shard|build|extend|block|allow|default|stop|skip|mark|assign|gate|support|double|version|retry|reject|show|display|offer|accept|encrypt|sign|restrict|tear|get rid)(?:[ptn]?ing)?",
  "^be (?:[a-z]+ed|\\d[^ ]*)",
);
/** Verbs of looking, trying and deliberating, which decide nothing. */
const PASSING = wordSet(`look see check try rerun re-run scroll grab read print step search grep paste copy continue
  talk chat discuss think figure find jump hop wrap pair meet sync debug refresh reload click type ask ping watch poke
  dig come circle catch hope pretend assume focus walk recap know reproduce repro verify confirm stash rebase zoom
  decide revisit investigate explore evaluate compare review remember understand worry sleep inspect measure profile
  benchmark experiment prototype spike sketch brainstorm research trace tackle work play follow touch park forget tell
  mention mock stub extract inline refactor tidy comment uncomment undo admit wait need improve`);
const CARRIES_ON = anyOf(
  "^keep (?:[a-z]+ing|an eye|in mind)|^move on|^make sure|^go (?:over|through|back)|^be careful",
);
/** Usually the next keystroke, but news with a date or a standing rule: "run the migration on Saturday". */
const EVERYDAY = wordSet(`open run log pull take get test commit restart have give say start begin finish pick be
  share call go do save fix write clean clear install hit query dump tail ssh connect seed rebuild kick`);

const ADVERBS =
  /^(?:(?:not|just|also|actually|all|officially|definitely|finally|really|probably|only|now|go ahead and) ){1,3}/;
const SUBJECT = new RegExp(`^(?:${upTo(5)}(?:will|should|must|going to|needs? to|has to) |we (?:are )?)`);

/** The kind of an action's verb, and its plain text from that verb on. It may have a subject: "the endpoint will…". */
export function mainVerb(plain: string): { verb: Verb; rest: string } {
  const bare = plain.replace(ADVERBS, "");
  const rest = verbOf(bare) === "other" ? bare.replace(SUBJECT, "").replace(ADVERBS, "") : bare;
  return { verb: verbOf(rest), rest };
}

export function hasVerbOfChange(plain: string): boolean {
  return LASTING.test(plain) || CHANGING.test(plain);
}

function verbOf(plain: string): Verb {
  const first = plain.split(" ", 1)[0] ?? "";
  if (PASSING.has(first) || CARRIES_ON.test(plain)) return "passing";
  if (LASTING.exec(plain)?.index === 0) return "lasting";
  if (CHANGING.exec(plain)?.index === 0) return "changing";
  return EVERYDAY.has(first) ? "everyday" : "other";
}
