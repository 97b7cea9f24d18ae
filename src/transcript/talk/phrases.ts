/** A pattern for any of these phrases as whole words of plain text (see `Sentence.plain`). */
export function anyOf(...phrases: string[]): RegExp {
  return new RegExp(`(?<![^ ])(?:${phrases.join("|")})(?![^ ])`);
}

/** A gap of up to `count` words inside a phrase. It is bounded so that matching stays linear. */
export function upTo(count: number): string {
  return `(?:[^ ]+ ){0,${count}}?`;
}

export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

/** Words that open a turn without saying anything. */
export const OPENERS =
  "(?:(?:ok|so|and|but|oh|ah|well|hey|hmm|alright|all right|right|yeah|like|then|also|anyway) ){0,5}";

/** A "no" that refuses, unlike that of "no problem". */
export const NO =
  "no(?! (?:problem|worries|objections?|concerns|complaints|point|reason|need|one|more|doubt|question|argument|brainer|totally|yeah|agreed|i agree))";

export const DAYS = "monday|tuesday|wednesday|thursday|friday|saturday|sunday";

export const MONTHS = "january|february|march|april|june|july|august|september|october|november|december";
