import type { Line } from "../events.ts";
import { anyOf, wordSet } from "./phrases.ts";
import { tidy } from "./tidy.ts";

export interface Sentence {
  /** The tidied words, with their capitals and punctuation. */
  words: string[];
  /** The same words, one for one, in lower case without punctuation and joined by spaces. Phrases match on this. */
  plain: string;
}

/** A sentence of the call, with the lines that it ran over. */
export interface Said extends Sentence {
  speaker: string;
  lines: Line[];
}

/** Speech without punctuation is cut here, which also bounds the work of every rule that reads a sentence. */
const MAX_WORDS = 70;
const MAX_LINES_JOINED = 3;
const MAX_PAUSE_MS = 15_000;

const RESTART = /^(?:anyway|ok so|alright so|(?:so|but|ok) (?:lets|we will|we should|we are going|I will))\b/;
const DANGLING =
  wordSet(`the a an to of for with from and or but because we I our my will should could lets is are was by
  at than if that into until not just going think use move switch keep make drop`);
const COMPLETE = anyOf(
  "(?:do|like|with|on|to|try|at|about|for|scratch|post|send|see|get|got) that$",
  "it is$",
  "(?:lets|rather) not$",
);
const CONTINUING =
  /^(?:to|from|for|with|until|by|instead of|rather than|into|onto|over to|because|of|is (?!it|that|th|he|she)|\d)/;
/** Whisper puts full stops in mid-sentence too, but "For checkout, we will…" has a clause of its own. */
const STANDS_ALONE = /^(?!because|until)(?:[^ ]+ ){1,6}?(?:we|i|lets|is|are|was|will|should) /;

export function sentencesOf(text: string, prefixes: readonly string[] = []): Sentence[] {
  const words: string[] = [];
  for (const word of tidy(text, prefixes).split(" ")) {
    if (/[\p{L}\p{N}]/u.test(word)) words.push(word);
    else if (words.length > 0 && /^[.,;:?!]$/.test(word)) words[words.length - 1] += word;
  }
  const bare = words.map(bareWord);
  const sentences: Sentence[] = [];
  let start = 0;
  for (const [i, word] of words.entries()) {
    const stops = /[.?!;]["')*_]{0,3}$/.test(word) && !/^(?:e\.g|i\.e|vs|etc)$/.test(bare[i] ?? "");
    const restarts = i - start >= 3 && RESTART.test(bare.slice(i + 1, i + 5).join(" "));
    if (!stops && !restarts && i + 1 < words.length && i + 1 - start < MAX_WORDS) continue;
    sentences.push({ words: words.slice(start, i + 1), plain: bare.slice(start, i + 1).join(" ") });
    start = i + 1;
  }
  return sentences;
}

/** The sentences of these lines, put back together where Whisper cut one in two. */
export function saidIn(lines: readonly Line[], prefixes: readonly string[] = []): Said[] {
  const said: Said[] = [];
  for (const line of lines) addLine(said, line, prefixes);
  return said;
}

/** Appends a line's sentences to `said`. One that finishes the last sentence there takes its place. */
export function addLine(said: Said[], line: Line, prefixes: readonly string[]): void {
  const { speaker } = line;
  const sentences = sentencesOf(line.text, prefixes).map((each) => ({ ...each, speaker, lines: [line] }));
  const [first] = sentences;
  const last = said.at(-1);
  if (first && last && runsOn(last, first)) {
    const head = last.words.join(" ").replace(/[.,]$/, "");
    const tail = first.words.join(" ").replace(/^[A-Z][a-z]{0,6}\b/, unCapitalised);
    const joined = sentencesOf(`${head} ${tail}`, prefixes);
    said.pop();
    sentences.splice(0, 1, ...joined.map((each) => ({ ...each, speaker, lines: [...last.lines, line] })));
  }
  for (const sentence of sentences) said.push(sentence);
}

/** Whether the speaker stopped in mid-sentence. */
export function dangles({ words, plain }: Sentence): boolean {
  const last = words.at(-1) ?? "";
  return !/[.?!]$/.test(last) && DANGLING.has(bareWord(last).replace(/^i$/, "I")) && !COMPLETE.test(plain);
}

/** The words of a sentence from a position in its plain text on. */
export function sentenceFrom({ words, plain }: Sentence, index: number): Sentence {
  const rest = plain.slice(index).trim();
  return { words: rest === "" ? [] : words.slice(-rest.split(" ").length), plain: rest };
}

function runsOn(last: Said, next: Said): boolean {
  const [before, after] = [last.lines.at(-1), next.lines[0]];
  if (!before || !after || last.speaker !== next.speaker || last.lines.length >= MAX_LINES_JOINED) return false;
  if (after.n !== before.n + 1 || after.at - (before.until ?? before.at) > MAX_PAUSE_MS) return false;
  if (dangles(last)) return true;
  const stop = last.words.at(-1)?.at(-1) ?? "";
  return CONTINUING.test(next.plain) && !/[?!]/.test(stop) && !(stop === "." && STANDS_ALONE.test(next.plain));
}

function unCapitalised(word: string): string {
  const lower = word.toLowerCase();
  return DANGLING.has(lower) || CONTINUING.test(lower) ? lower : word;
}

function bareWord(word: string): string {
  const lower = word.toLowerCase();
  let end = lower.length;
  while (end > 0 && !/[\p{L}\p{N}%+]/u.test(lower.charAt(end - 1))) end -= 1;
  return lower.slice(0, end).replace(/^[^\p{L}\p{N}#@]+/u, "") || lower;
}
