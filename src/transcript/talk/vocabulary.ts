import { stemmer } from "stemmer";
import { wordSet } from "./phrases.ts";

/** Grammar, chatter, and the words with which news is framed. None of them says what the news is. */
export const EMPTY_WORDS =
  wordSet(`a an the this that these those it its they them their we us our ours i me my you your he
  she him her his there here is are was were be been being am do does did doing have has had having will would shall
  should can could may might must to of in on at by for with from into onto as about over under up down out off per via
  than then and or but so because since if when while until till unless once though although which who what where why
  how not no never nor without instead rather yes yeah ok oh ah hmm mhm mm mm-hmm uh-huh huh well right alright sure cool great good fine nice
  perfect better first thanks thank please sorry hey just really actually basically probably maybe very quite pretty also too still
  already now yet again anymore longer ever even only all any some each every both either other another such same own more
  most much many lot bit kind sort thing things stuff something anything everything way one ones lets let go goes going gone
  went get gets getting got make makes making made take takes taking took put puts putting use uses using used need needs
  needed want wants think thought know say says said see mean guess like sounds sense seems totally definitely exactly
  absolutely anyway wait decide decided decision decisions agree agreed agreement seconded deal settled plan plans planned
  planning heads fyi psa note quick update news team folks everyone call pairing today currently officially forward ahead
  starting effective set sets setting choose chose chosen pick picked opted adopt adopting adopted version following
  ticket status back around through due given new across within result confirmed reminder e.g i.e etc vs tl dr time`);

/** Phrases that mean one word. They are matched on plain text. */
export const PHRASES: readonly [RegExp, string][] = [
  [/^(?:roll(?:s|ed|ing)?|back(?:ed|ing)?) (?:(?:it|that|this) )?(?:back|out(?<=back\w* (?:\w+ )?out))\b/, "revert"],
  [/^(?:roll(?:s|ed|ing)? (?:(?:it|that) )?out|(?:go(?:es|ing)?|went) (?:out|live))\b/, "ship"],
  [/^(?:turn|switch)(?:s|ed|ing)? (?:(?:it|that|them) )?off\b|^shut(?:s|ting)? (?:it )?(?:down|off)\b/, "disable"],
  [/^(?:turn|switch)(?:s|ed|ing)? (?:(?:it|that|them) )?on\b/, "enable"],
  [
    /^(?:g[eo]t(?:ting)? rid of|rip(?:ped|ping)? (?:it )?out|go(?:es|ing)? away|phas(?:e|ed|ing) out|end of life)\b/,
    "remove",
  ],
  [/^(?:push(?:es|ed|ing)? (?:(?:it|that) )?(?:back|out)|hold(?:ing)? off|on hold|put(?:ting)? off)\b/, "delay"],
  [/^(?:on track|on schedule|on time)\b/, "ontrack"],
  [/^(?:off track|behind schedule|running (?:late|behind))\b/, "offtrack"],
  [/^turn(?:s|ed|ing)?(?= (?!out )(?:[^ ]+ ){1,4}off\b)/, "disable"],
  [/^turn(?:s|ed|ing)?(?= (?!out )(?:[^ ]+ ){1,4}on(?:$| (?:for|in|by|on)\b))/, "enable"],
  [/^roll(?:s|ed|ing)?(?= (?:[^ ]+ ){1,4}back\b)/, "revert"],
  [
    /^(?:(?:go(?:es|ing)?|went|br(?:ing|ought)(?:ing)?(?: it)?) down(?= to| from)|drop(?:s|ped|ping)?(?= (?:[^ ]+ ){0,4}(?:to|from) \d))/,
    "lower",
  ],
  [/^(?:go(?:es|ing)?|went) up(?= to| from)/, "raise"],
  [/^(?:end to end|end-to-end|e2e)\b/, "endtoend"],
  [/^on[- ]call\b/, "oncall"],
  [/^(?:on purpose|by design|as (?:intended|designed)|intentionally|deliberately)\b/, "intentional"],
  [/^at risk\b/, "atrisk"],
  [/^(?:waiting (?:on|for))\b/, "blocked"],
  [/^(?:wrapped up|taken care of)\b/, "done"],
  [/^(?:pull|merge) requests?\b/, "pr"],
  [/^(?:root cause[ds]?|turn(?:s|ed) out|c[ao]mes? down to)\b/, "cause"],
  [/^(?:time|times|timed|timing) outs?\b/, "timeout"],
  [/^back off\b/, "backoff"],
  [/^cut(?:ting)? over\b/, "move"],
];

/** Each row is one meaning, named by its first word. */
const SYNONYMS = `move migrate migration switch swap port shift transition cutover replace reschedule
  remove drop delete kill retire sunset deprecate deprecation removal scrap ditch axe decommission cancel abandon eol
  keep stay stick remain retain leave kept
  add adding introduce include
  raise increase bump extend double boost higher grow
  lower reduce decrease cut shorten shrink reduction halve
  ship release deploy deployment launch rollout publish live
  revert rollback undo
  delay postpone defer slip push punt
  done finish complete close resolve fix solve patch
  merge land
  block stuck blocker
  fail failure broken break broke
  pass green
  start begin kickoff
  disable deactivate
  enable activate
  cause culprit
  bug issue problem defect
  limit cap maximum max ceiling
  pin lock
  freeze frozen pause
  doc documentation document page wiki
  database db
  postgres postgresql pg
  kubernetes k8s
  production prod
  config configuration configure
  auth authentication
  repo repository
  infra infrastructure
  dependency dep
  environment env
  request req
  retry retries retried
  attempt try tries
  night nightly
  reset wipe purge flush
  month monthly
  expire expiry expiration
  client consumer caller
  user customer
  endpoint route
  job task
  error exception
  index indices
  flaky flake flakiness
  write wrote written
  build built
  send sent
  find found
  run ran
  old legacy
  require mandatory requirement
  millisecond ms
  second sec s
  minute min
  hour hr h hourly
  day daily d
  week weekly wk
  gb gig gigabyte
  mb meg megabyte
  monday mon
  tuesday tue tues
  wednesday wed
  thursday thu thur thurs
  friday fri
  january jan
  february feb
  march mar
  april apr
  june jun
  july jul
  august aug
  september sep sept
  october oct
  november nov
  december dec`;

const MEANINGS = new Map(
  SYNONYMS.split("\n").flatMap((row) => {
    const words = row.trim().split(" ");
    return words.map((word): [string, string] => [stemmer(word), stemmer(words[0] ?? word)]);
  }),
);

/** The same for all forms of a word and for its usual synonyms among engineers. */
export function meaningOf(word: string): string {
  const stem = word.length > 30 ? word : stemmer(word);
  return MEANINGS.get(stem) ?? stem;
}

export function meaningSet(words: string): ReadonlySet<string> {
  return new Set([...wordSet(words)].map(meaningOf));
}

export const OPPOSITES: readonly (readonly string[])[] = [
  "keep remove",
  "add remove",
  "keep revert",
  "raise lower",
  "upgrade downgrade",
  "enable disable",
  "enable remove",
  "keep disable",
  "ship revert",
  "merge revert",
  "pass fail",
  "block unblock",
  "block done",
  "reopen done",
  "start stop",
  "start end",
  "before after",
  "ontrack offtrack",
  "ontrack atrisk",
  "ontrack delay",
  "approve reject",
  "accept reject",
  "allow forbid",
  "allow block",
  "require optional",
  "public private",
  "sync async",
  "freeze unfreeze",
  "pin unpin",
  "staging production",
  "faster slower",
].map((pair) => pair.split(" ").map(meaningOf));
