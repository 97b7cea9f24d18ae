import { anyOf, OPENERS, upTo } from "../../transcript/talk/phrases.ts";

const IT = "(?:it|that|this)";

/** Counts whatever else the line is about. */
export const UNMISTAKABLE = anyOf("scratch that|take that back|changed my mind|second thoughts?|lets not$|i disagree");

/** Talk about the screen or the call itself, where "no", "wait" and "instead" are constant and mean nothing. */
export const ELSEWHERE = anyOf(
  "(?:file|line|function|variable|tab|window|terminal|folder|typo|import|loop|const|method|bracket|cursor|screen|font|editor|mic|camera|laptop)s?",
  "my (?:build|machine|tests?|connection|internet|wifi|audio|keyboard|mouse)|scroll|click|zoom|here instead|the (?:other one|one (?:above|below))|(?:up|down) a bit|coffee|water|lunch|the door|muted?|hear (?:me|you)|cut out|froze",
  `^${OPENERS}(?:wait |hold on |hang on |actually )?(?:where (?:is|was|were|did|are)|let me (?:share|find|open|pull|grab|run|get))`,
);

export const NEXT_TOPIC = anyOf(
  "what is next|next (?:thing|one|up|item|topic)|(?:other|another|separate) (?:thing|topic)|moving on|(?:get|so|ok) back to",
);

export const ABOUT_THE_POST = /\b(?:post|tell|share|announce|send|ready|sure|agree|work)/;

export const ANY_OBJECTIONS = anyOf(
  "any(?:one|body) (?:against|object|disagree)|any (?:other )?(?:objections?|concerns|problems|issues)",
);

export const SPEAKS_UP = /^(?:yes|yeah(?! no)|well|actually|just one|one|i do|i have)\b(?! (?:no|none|not))/;

/** A "no" to these leaves the post standing. */
export const ANY_MORE = anyOf(
  ANY_OBJECTIONS.source,
  "any(?:thing|one|body) (?:else|more)|any (?:other )?(?:questions|blockers)",
);

export const ANSWER = anyOf(
  `^${OPENERS}(?:no|nope|nah|not yet|not really|i do not (?:think so|know)|not sure|i am not sure|maybe|perhaps|probably not)(?! (?:wait|actually|lets))`,
);

/** Asked straight back, these doubt what was said. */
export const CHALLENGE = /^(?:really|is it|is it really|is it though|are we|did we|since when)$/;

export const BARE_NO = new RegExp(
  `^${OPENERS}(?:(?:no|nope|nah|wait|stop|hold on|hang on|hold up|hold it|whoa|actually|please|not (?:really|now|that|quite)|a (?:sec|second|minute|moment))(?: |$)){1,5}$`,
);

/** Turns against the post while calling it only "it" or "that", or puts the decision off. */
export const SECOND_THOUGHTS = anyOf(
  `${IT} (?:is|was|has|did) (?:actually |still )?not ${upTo(2)}(?:done|fixed|merged|ready|deployed|shipped|finished|closed|out|live|land|merge|ship)`,
  `${IT} is still (?:broken|failing|open|in review|blocked|happening)|${IT} (?:will|would|is going to|might|could) break`,
  `(?:not|never|stop) (?:send|sending|write|put) ${IT}(?:$| (?:out|up|down|please|i|we|until))|(?:cancel|stop|hold|undo|reopen|revert) (?:it|that)$`,
  "are (?:you|we) (?:really )?sure|we (?:can|should) not$|(?:wait|no|actually|but) we (?:can|should) not|after all$|i lied|my mistake|on reflection|(?:come to|now that i) think",
  `(?:have|having|got) (?:some |my |a few )?(?:doubts|concerns|reservations|cold feet)|to disagree|not ${upTo(3)}(?:official|final)|premature`,
  "before we (?:commit|decide|go ahead|do (?:it|that|this))|(?:as|just|only) a (?:proposal|suggestion|draft)|vote (?:no|against)|ignore me",
  `(?:decide|discuss|revisit|settle|come back to|talk about|circle back) ${upTo(3)}(?:later|tomorrow|next week|another time|offline|at standup|first)`,
  `(?:run|clear) ${IT} (?:by|past|with)|(?:need|get|want|wait for) ${upTo(3)}(?:sign-?off|sign off|approval|buy-?in|blessing)`,
  `(?:wait|hold) (?:on|with) the (?:announcement|post|update|message|decision)|not (?:want|ready) to (?:commit|decide|promise|do ${IT})`,
);

/** Opens with a no. */
export const BALKS = anyOf(
  `^${OPENERS}(?:actually |sorry )?(?:no(?! (?:problem|worries|rush|idea|objections?|need|yeah|one|more|errors?|failures?|luck|kidding|doubt|complaints|harm|totally|that is (?:fine|good|great|right)|(?:you|it) (?:are|is) (?:right|fine|good)))|nope|nah|wait(?! (?:for|until|till))|hold on|hang on|hold up|whoa)`,
  "^(?:yeah |ok |hmm |well )?but (?:what about|what if|that|this|it|we|then|will|would|does|do|is)|i meant|i would (?:rather|prefer)",
  "^(?:hmm|well|ooh) i (?:would|am not|do not)|still (?:see|seeing|get|getting|reproduce|happens|happening) (?:it|that|the)",
  `^${OPENERS}or (?:maybe|perhaps|we|should|could|do we|not|actually)`,
  `^${OPENERS}actually (?:lets|we|maybe|i (?:think|do not|am not|would)|(?:that|it) (?:is|will|would|might|does))`,
);

export const FAULTS_IT = anyOf(
  `${IT} (?:(?:is|was|seems|sounds|feels|might be|could be|would be)(?! not) ${upTo(2)}(?:too [a-z]+|risky|dangerous|unsafe|a problem|overkill|aggressive|a (?:bit|little) (?:much|soon|fast|early|harsh)|a stretch)|breaks|worries me|scares me|makes me nervous)`,
  `${IT} (?:does|will|would|can|may|might) not (?:work|scale|fly|happen|help|be (?:enough|safe|ready|possible))|(?:will|would) not ${IT} (?:break|cause|hurt)`,
  "i am (?:a (?:bit|little) |kind of )?(?:worried|nervous|uneasy|hesitant|concerned|torn)|(?:lets|we should) (?:just )?(?:keep|leave) (?:it|things|them|the old|what)",
);

export const DOUBT = anyOf(
  BALKS.source,
  "^(?:yeah |ok |hmm |well )?(?:but|except|although)|^(?:oh )?sorry (?:the )?(?:\\d[^ ]*|[a-z]+day)|actually(?! (?:can|could) you)",
);

export const REFUSAL = anyOf(
  "lets not(?! (?:worry|forget|bother))|(?:should|can|will) not(?! (?:wait|tell|see|find|remember|believe|take|be (?:hard|long)))",
);

export const CHANGE = anyOf(
  "instead|rather|after all|(?:make|change|push|move) (?:it|that)(?! (?:so|happen))|(?:switch|change) back|go back to|(?:stick|stay) (?:with|on|to)",
  "(?:not|no longer) (?:happening|doing|going (?:ahead|with|to happen))|undo|revert(?:ed)?|rolled (?:it )?back|reopen(?:ed|ing)?|scrap|cancel|postpone",
);

/** Unlike a change, a worry counts even in a line that otherwise repeats the post. */
export const WORRY = anyOf(
  "not sure (?:about|that|if|we)|worried|nervous|risky|a mistake|too (?:soon|early|late|high|low|much|tight|aggressive|short|long)|problem with",
  "is off|is out$|called off|(?<!can not )wait(?! for)|hold on|hang on|(?<!not )forget|revisit|rethink|still (?:broken|failing|open|fails)|failed again",
  "(?:does|will|would) not work|no good|is a holiday|impossible|unrealistic|not (?:realistic|feasible|possible|doable)",
);

export const COUNTER = anyOf("better|lets say|how about|what about|can we|could we|should be|i meant?");

export const NEW_CHOICE = anyOf(
  `(?:lets|we should|we will|we could|should we|can we|how about|make (?:it|that)|go with|actually) ${upTo(8)}instead(?! of)`,
  "(?:actually|no|wait) (?:you know what )?(?:lets|we should|we will) (?:just )?(?:not|use|go with|keep|stay|stick|do|wait|leave|hold|skip)",
  "lets (?:just )?(?:stick|stay) (?:with|on)",
);

/** Any word of unease. Straight after the news there are too many ways to object to list them, so one of these will do. */
export const UNEASE = anyOf(
  "not|no|never|nope|nah|wrong|mistake|stop|hold|abort|pause|cancel|undo|skip|unless|except|however|though|but|yet|maybe|perhaps",
  "ugh|oops|uh-oh|oh no|yikes|doubt|doubtful|unsure|skeptical|concern(?:s|ed)?|worr(?:y|ies|ied)|hesitant|uncomfortable|iffy|hasty|almost|nearly|sort of",
  "tentative|provisional|clash(?:es)?|conflicts?|collides|breaks|blocks|push back|back up|slow down|think about|think it|mull|double-?check|double check|too early|too soon|rushing|rather|prefer|am against",
);

/** Reacts to what was just said, as opposed to starting on something new. */
export const POINTS_BACK = anyOf(
  "that|(?<!(?:reproduce|find|read|see|get|run) )(?:it|this)(?:$| (?:yet|now|is (?:a|the|too)|would|will|might))|we (?:[^ ]+ )?not(?: [^ ]+){0,3}$|^(?:hmm|ugh|oops|ooh|oh no|yikes|sorry|well|but|stop)",
  "i (?:am|would|have|feel) (?:[^ ]+ ){0,3}(?:push|hold|rather|prefer|against|unsure|skeptical|doubts?|concerns?)",
);

/** Sounds uneasy and is not. */
export const AT_EASE = new RegExp(
  anyOf(
    "no (?:problem|worries|rush|kidding|doubt|brainer|objections?(?: from me| here)?|complaints|concerns|failures|errors|yeah|big deal)",
    "(?:can|could) not (?:wait|agree more|hurt)|no idea|not (?:forget|worry|(?:so |too )?bad|follow|a problem|(?:a|that) big(?: [^ ]+)?|be (?:too )?(?:hard|long|bad)|take (?:too )?long|mind|(?:know|sure|see|get) (?:why|where|what|how))",
    "why (?:do )?not|never (?:liked|been|enough)|but first",
  ).source,
  "g",
);
