import { anyOf, NO, OPENERS, upTo } from "./phrases.ts";
import type { Sentence } from "./sentences.ts";

/** How far the speaker stands behind a sentence. */
export type Mood = "question" | "speculation" | "statement" | "commitment";

/** `plain` says yes in so many words; `nod` is a bare "yeah", which may only mean "I hear you". */
export type Assent = "plain" | "nod" | undefined;

const QUESTION = new RegExp(
  `^${OPENERS}(?:(?:should|shall|could|can|would|will|did|does|is|are|was|has|have) (?:not )?(?:we|you|i|it|that|this|there|they|anyone|the|[a-z]+-\\d+)|do (?:not )?(?:we|you|i|they)|(?:what|how|which|why|when|where|who) (?:if|about|do|does|did|is|are|should|would|could|one|not))(?![^ ])`,
);
const SPECULATION = anyOf(
  "maybe|perhaps|might|possibly|potentially|hypothetically|theoretically|in theory|someday|some day|one day|eventually",
  "at some point|down the (?:road|line)|wonder(?:ing)?|what if|not sure|no idea|do not know (?:if|whether)|i wish|hopefully",
  "(?:we|i|you|it|that) (?:could|may)(?! not)|would be (?:nice|cool|great|good|neat|fun)|thinking (?:about|of|out loud)|toying with",
  "consider(?:ing)?|tempted|just (?:a thought|an idea)|spitballing|if we ever|one option|an option|up in the air|undecided|i suspect|i bet",
  "(?:not|never) (?:yet )?decided|whether|(?:need|have|yet) to decide|open question|imagine|suppose we|lets say",
  `^${OPENERS}(?:if|unless|suppose|assuming)`,
);
const COMMITMENT = anyOf(
  "lets|we (?:will|shall|should|must|need to|have to)|we are (?:not )?[a-z]+ing|i will|i am going to|go(?:ing)? with",
  "decided|decision|agreed|settled|the plan is|i (?:propose|suggest|vote|say)|make (?:it|that)|it is$",
);

const PLAIN_YES = anyOf(
  "agreed?|seconded|sgtm|lgtm|ship it|make it so|go for it|go ahead|lock (?:it|that) in|(?:i am|we are) (?:in$|on board|sold|convinced|down|all for)",
  "(?:sounds|seems) (?:good|great|right|fine|reasonable|sensible|perfect|like a plan)|(?:works|fine|good|ok) (?:for|by|with) me",
  "(?:that|this) works|(?:good|great|right) (?:call|idea|plan|move|approach|choice|way to go)|makes (?:total )?sense|no objections?|fair enough|why not$",
  "lets (?:just )?(?:do (?:it|that|this)|go with|go$)|(?:i am|we are) (?:totally )?(?:fine|good|happy|ok|cool) with",
  "(?:that|it) is (?:the plan|settled|decided|a deal|a plan|the way)|i (?:like|love) (?:it|that)|we will (?:do|go with) that|i can live with",
  `^${OPENERS}${upTo(3)}(?<!\\b(?:it|test|build|how|now|still) )works(?: then)?$`,
  "that is the decision|(?:that|it) is (?:sensible|reasonable|fine by me)|i (?:support|second) (?:that|it)|no (?:concerns|complaints)|count me in|(?:can|could) not agree more|same page|have my vote|thumbs up",
  `^${OPENERS}(?:yes )?(?:deal|absolutely|definitely|totally|for sure|100%|do it|settled|decided|confirmed|approved|yes please|love it)(?: then)?$`,
  `^${OPENERS}(?:yes )?(?:deal|absolutely|definitely|do it) (?:i|we|lets|that)`,
  `^${OPENERS}${upTo(3)}(?<!\\b(?:what|where|there|here|how|think|is|know|yeah|yes|ok|so) )it is(?: then)?$`,
);
const NOD =
  /^(?:(?:oh|ah|well|so|hmm) )?(?:yes|yeah|sure|ok|alright|all right|right|exactly|correct|perfect|great|cool|fine|good|done|of course|will do|got it|understood|noted|nice|awesome|excellent)(?![^ ])/;
/** Whatever turns a yes into less than one. */
const RESERVATION = anyOf(
  "but|although|though|however|except|unless|only if|depends|maybe|perhaps|probably$|i guess|i suppose|in theory|in principle|later$|let me think",
  `(?<!(?:can|could|why) )(?:not|never) ${upTo(3)}(?:agreed?|sure|convinced|sold|think(?! (?:any|it matters))|know|like|love|works?|makes? sense|good|fine|ok|on board|happy|do (?:it|that)|go with)`,
  "disagree|nope|nah|wait|hold on|hang on|lets not|not yet|(?:definitely|absolutely|of course) not|instead$|rather not|if you say so",
  `^(?:yeah|ok|well) (?!no that)${NO}|^${NO}`,
);

export function moodOf({ words, plain }: Sentence): Mood {
  // "…, right?" asks for a nod and leaves the statement standing.
  const asks = (words.at(-1) ?? "").includes("?") && !/ (?:right|ok|yeah|agreed|deal|sound good|cool)$/.test(plain);
  if (asks || QUESTION.test(plain)) return "question";
  if (isSpeculation(plain)) return "speculation";
  return COMMITMENT.test(plain) ? "commitment" : "statement";
}

export function isTentative(sentence: Sentence): boolean {
  const mood = moodOf(sentence);
  return mood === "question" || mood === "speculation";
}

export function isSpeculation(plain: string): boolean {
  return SPECULATION.test(plain);
}

/** What a reply, given as its sentences, says to the proposal before it. */
export function assentOf(reply: readonly Sentence[]): Assent {
  const opening = reply.slice(0, 3);
  const [first] = opening;
  if (!first || opening.some(({ plain }) => RESERVATION.test(plain))) return undefined;
  const asserted = opening.filter((each) => !each.words.at(-1)?.includes("?") && moodOf(each) !== "question");
  if (asserted.some(({ plain }) => PLAIN_YES.test(plain.split(" ", 14).join(" ")))) return "plain";
  return asserted.length === opening.length && NOD.test(first.plain) ? "nod" : undefined;
}

/** Whether a reply holds back from the proposal before it, without needing to refuse outright. */
export function hasReservation(reply: readonly Sentence[]): boolean {
  return reply.slice(0, 3).some(({ plain }) => RESERVATION.test(plain));
}
