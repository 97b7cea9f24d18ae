import type { Sentence } from "../../transcript/talk/sentences.ts";

const MAX_WORDS = 40;
/** Where a sentence leaves its news and turns to the listener or to the next thing. */
const TRAILS_OFF =
  /,? (?:(?:and |so )?(?:what do you think|how does that sound|does that (?:work|sound|make)|(?:is|would) that (?:ok|work|be)|(?:sounds?|you) (?:good|ok)|are (?:you|we) (?:ok|good|agreed)|any objections?|if (?:that is|you are) (?:ok|fine|good))|(?:and |so )?(?:can|could) you|and (?:let'?s |we will |I will )?(?:post|announce|share) (?:that|this|it)|(?:and |so )?let me|(?:and |then )(?:I will|we can) (?:grab|get|go|take a))\b.*$/i;
const TAG =
  /(?:,? (?:right|ok|yeah|then|I think|I guess|agreed|deal|though|by the way|btw|please|or something|man|finally|so)){1,6}$/i;
const CHATTER =
  /\b(?:basically|honestly|literally|actually|just|kind of|sort of|I mean|go ahead and|probably|definitely),? /gi;
const CONTRACTIONS: readonly [RegExp, string][] = [
  [/\b(we) are\b(?= )/gi, "$1're"],
  [/\b(I|we) will\b(?= (?!not))/gi, "$1'll"],
  [/\bI am\b(?= )/g, "I'm"],
  [/\b(it|that) is\b(?= )/gi, "$1's"],
  [/\bcan not\b/g, "can't"],
  [/\bwill not\b/g, "won't"],
  [/\b(do|does|did) not\b/g, "$1n't"],
  [/\blets\b(?= (?!us|you|the|them))/g, "let's"],
];

/** Spoken words as one written sentence, after an optional lead such as "We agreed to". Nothing else is added. */
export function written({ words }: Sentence, lead = ""): string {
  let text = `${lead} ${shortened(words).join(" ")}`
    .trim()
    .replace(/\bi\b(?!\.)/g, "I")
    .replace(CHATTER, "")
    .replace(TRAILS_OFF, "")
    .replace(/[.,;:?!]{1,5}$/, "")
    .replace(TAG, "")
    .replace(/\b(?:mon|tues|wednes|thurs|fri|satur|sun)day\b/g, capitalised);
  for (const [pattern, replacement] of CONTRACTIONS) text = text.replace(pattern, replacement);
  return `${capitalised(text)}.`;
}

/** A rambling sentence is cut where a new clause starts. */
function shortened(words: readonly string[]): readonly string[] {
  if (words.length <= MAX_WORDS) return words;
  const cut = words.slice(0, MAX_WORDS).findLastIndex((word) => /^(?:and|because|so|since|which)$/.test(word));
  return cut > 5 ? words.slice(0, cut) : words;
}

function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
