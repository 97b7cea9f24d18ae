import { anyOf, OPENERS, upTo } from "./phrases.ts";

const IT = "(?:that|this|it)";

/** Takes back or refuses whatever came just before, with no need to say what that was. */
export const RETRACTION = anyOf(
  "(?:wait|hold on|hang on|actually|hmm|sorry) (?:actually )?(?:no|nope|nah)(?! (?:problem|worries|need|rush|idea|one))|no (?:wait|hold on|hang on|stop)(?! (?:for|until))|no no no|wait wait",
  `(?<!(?:not|to|always|never) )(?:scratch|strike|scrap|forget|ignore|disregard|cancel|retract|withdraw|belay) (?:all (?:of )?)?(?:that|what i (?:just )?said|i said|the last|my last)(?! (?:file|line|warning|error|test|tab|window|build|job|run))|forget (?:about )?it|never mind`,
  `take ${IT} back|second thoughts?|changed? (?:my|our) minds?|spoke too soon|misspoke|(?<!(?:if|maybe) )(?:i was|we were|i am) wrong|jump(?:ed|ing) the gun|ahead of ourselves|change of plans?|correction`,
  `(?:lets|rather|better|we should|maybe|actually|please) not(?:$| (?:yet|actually|then|after all|for now|just yet|right now|today|do (?:${IT}|anything)|go (?:there|ahead|with)|rush|decide|commit|lock|jump|be hasty|i|we|lets|it|that))`,
  `(?:do|can|will|should) not do ${IT}|(?:are|am) not doing ${IT}|^${OPENERS}(?:no |wait |actually )?(?:please )?do not$|not so fast|^${OPENERS}(?:no |wait |actually )?not (?:just )?yet`,
  `i (?:strongly |really |totally |actually )?(?:disagree|object)|(?<!(?:can|could) )not agree|i am against|veto|push back on|(?:have|got) (?:an objection|concerns|a concern|doubts|reservations)|^objection`,
  `not (?:so |too |really |totally |entirely |fully |100% )?(?:sure|certain)(?:$| (?:about ${IT}|anymore|any more|that is|this is|we should|we want|we can|i agree|actually))|not (?:really |totally |fully )?(?:convinced|sold|comfortable|on board|ok with|happy with)`,
  `do not think (?:so|we (?:should|can|want|are ready)|${IT} (?:is (?:right|true|a good|the right|wise|safe|going to|final|decided)|works|will))|do not (?:like|love) ${IT}|do not know about that`,
  `(?:bad|terrible|not a good|not a great) (?:idea|call|plan)|${IT} (?:is|was|would be) (?:a mistake|too risky|premature|too soon|too early)|that is (?:actually )?(?:wrong|incorrect|not (?:right|true|correct|accurate|what (?:i|we)))|${IT} (?:will|is) not (?:going to )?(?:work|fly)`,
  `(?:not|nothing is|never) (?:been |yet |actually |really )?(?:final|decided|settled|confirmed|agreed|official|approved|signed off|set in stone)|did not (?:agree|decide)|still (?:undecided|up in the air|an open question)`,
  `hold off|hold that thought|(?:sleep|sit) on ${IT}|(?:park|table|shelve|revisit|rethink|reconsider) ${IT}|reconsider|think (?:about )?${IT} (?:over|through|more|some more|again|first)|put ${IT} on hold|pump the brakes`,
  `(?:check|talk|confirm|clear ${IT}|run ${IT}) (?:with|to|by|past) ${upTo(3)}(?:first|before)|ask ${upTo(2)}first|(?:lets|we should|we need to|better) wait(?:$| (?:on ${IT}|a (?:day|week|bit)|until|till|before))`,
  `(?:just|only|was) (?:kidding|joking)|no way$|(?:absolutely|definitely) not|(?:leave|keep) ${IT} (?:as (?:it )?is|the way it (?:is|was))`,
);

const TELL = "(?:post|announc|shar|publish|broadcast|mention|tell|messag|ping|notify|slack)(?:e|ing)?";
const HOLD =
  "(?:(?<!(?:did|does|why do|why|if you do|if we do) )not|never|no need to|stop|hold (?:off|back)(?: on)?|wait (?:to|on|with|before)|before (?:you|we|it)|too (?:early|soon) to|without|skip|avoid|nobody|no one)";
const BETWEEN =
  "(?:(?:want|to|you|we|claude|it|think|should|need|ready|going|go|be|actually|really|even|just|yet|lets|have|ever) ){0,5}";
const AUDIENCE =
  "(?:(?:the|our) (?:[^ ]+ )?(?:team|channel|others)|any(?:one|body)|every(?:one|body)|people|them(?! (?:why|what|how|apart))|slack|#[^ ]+)";
const NOTE =
  "(?:(?:the|that|this|your|my|an?|any) (?:last |slack )?(?:post|announcement|draft|slack message|status update|ticket comment))";

/** Asks that something not be told to others, at least for now. */
export const HOLDS_POST = anyOf(
  `${HOLD} ${BETWEEN}${TELL}(?:(?<!tell|mention)$| (?:${IT}(?! (?:request|payload|state|connection|event|package|screen|window|form|variable))|anything|any of|yet|just yet|about|until|for now|${AUDIENCE}|${NOTE}|the (?:update|decision|news|message|comment)|(?:to|in|on) (?:${AUDIENCE}|the ticket)))`,
  `${HOLD} ${BETWEEN}(?:post|announc)(?:e|ing)? the(?! (?:request|payload|body|form|data))`,
  `${HOLD} ${BETWEEN}(?:send|put|writ|say|updat|comment)(?:e|t?ing)? ${upTo(3)}(?:yet|out$|${AUDIENCE}(?<!them)|${NOTE}|the ticket)`,
  `(?:cancel|hold|stop|drop|kill|pull|withdraw|delete|scrap|pause|retract|hold off on) ${NOTE}(?! (?:request|handler|route|endpoint|body|call|hook|method|pr))`,
  `(?:not|never) (?:want ${IT} |need to |to )?(?:be |get )?(?:posted|announced|made public)|${IT} (?:should|can|must) not go (?:out|in the channel|to the team)|no (?:posting|announcements?|post yet)`,
  `keep ${IT} (?:quiet|between us|to ourselves|under wraps|out of ${AUDIENCE}|off slack)|(?:team|they|nobody|no one) (?:does not |do not )?needs? to know`,
  "(?:claude|liaison) (?:please )?(?:stop|wait|cancel|hold|do not|no)",
);
