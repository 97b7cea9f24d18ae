import { DAYS, MONTHS, wordSet } from "./phrases.ts";
import type { Sentence } from "./sentences.ts";
import { EMPTY_WORDS, meaningOf, meaningSet, PHRASES } from "./vocabulary.ts";

/** A word that carries some of the news. */
export interface Term {
  meaning: string;
  /** As it was spelled, in lower case. */
  word: string;
  kind: "word" | "name" | "number" | "date" | "unit";
  /** Its place among the words of its clause. */
  at: number;
}

/** The stretch of a sentence that makes one claim. */
export interface Clause {
  words: string[];
  terms: Term[];
}

const JOINERS = wordSet("and but because so since although though whereas which while plus also then unless until");
const DATES = meaningSet(`${DAYS}|${MONTHS}|tomorrow|tonight|yesterday`.replaceAll("|", " "));
const MONTH = new RegExp(`^(?:${MONTHS}|may|jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec)$`);
const UNITS = meaningSet("millisecond second minute hour day week month year kb mb gb tb");
const KEPT_WHOLE = /^(?:\d+(?:[.:]\d+)*|[a-z]\d+|k8s)$/;
const MAX_WORD_LENGTH = 200;
/** Many rules ask for the terms of one sentence. */
const TERMS = new WeakMap<Sentence, Term[]>();

export function clausesOf(sentence: Sentence): Clause[] {
  const plain = sentence.plain.split(" ");
  const clauses: Clause[] = [];
  let clause: Clause = { words: [], terms: [] };
  let skip = 0;
  for (const [i, word] of plain.entries()) {
    const written = sentence.words[i] ?? word;
    const afterPause = /[,:)]\W{0,3}$/.test((sentence.words[i - 1] ?? "").slice(-4));
    if (i === 0 || afterPause || written.startsWith("(") || JOINERS.has(word)) {
      clause = { words: [], terms: [] };
      clauses.push(clause);
    }
    const at = clause.words.push(word) - 1;
    if (skip-- > 0) continue;
    const phrase = phraseAt(plain.slice(i, i + 7).join(" "));
    skip = (phrase?.length ?? 1) - 1;
    const capital = i > 0 && !/:\W{0,3}$/.test((sentence.words[i - 1] ?? "").slice(-4)) && /^\W?[A-Z]/.test(written);
    // "Service A" and "in May" are not the article and the verb.
    if (capital && (word === "a" || word === "may")) {
      clause.terms.push({ meaning: word, word, kind: word === "a" ? "name" : "date", at });
      continue;
    }
    for (const part of phrase ? [phrase.word] : partsOf(word)) {
      if (EMPTY_WORDS.has(part)) continue;
      // The 1 of "March 1" is not the 1 of "v1".
      const isDay =
        /^\d\d?(?:st|nd|rd|th)$/.test(word) ||
        (/^\d\d?$/.test(word) && [plain[i - 1], plain[i + 1]].some((each) => MONTH.test(each ?? "")));
      const meaning = isDay ? `${part}th` : meaningOf(part);
      clause.terms.push({ meaning, word: part, kind: kindOf(meaning, capital && !phrase), at });
    }
  }
  return clauses;
}

export function termsOf(sentences: readonly Sentence[]): Term[] {
  return sentences.flatMap((sentence) => {
    const terms = TERMS.get(sentence) ?? clausesOf(sentence).flatMap((clause) => clause.terms);
    TERMS.set(sentence, terms);
    return terms;
  });
}

export function meaningsOf(sentences: readonly Sentence[]): Set<string> {
  return new Set(termsOf(sentences).map(({ meaning }) => meaning));
}

/** Numbers, dates and units: what no rewording may change. */
export function isFact({ kind }: Term): boolean {
  return kind === "number" || kind === "date" || kind === "unit";
}

/** The ticket ids in these sentences, in capitals. */
export function ticketsIn(sentences: readonly Sentence[]): string[] {
  return sentences.flatMap(({ words }) => words.flatMap((word) => TICKET.exec(word)?.[1] ?? []));
}

const TICKET = /^\W{0,3}((?!(?:UTF|SHA|ISO|RFC|AES|GPT|TLS|HTTP)-)[A-Z][A-Z0-9]{1,9}-\d{1,6})(?:'s)?\W{0,4}$/;

function phraseAt(text: string): { word: string; length: number } | undefined {
  for (const [pattern, word] of PHRASES) {
    const found = pattern.exec(text);
    if (found) return { word, length: found[0].split(" ").length };
  }
  return undefined;
}

/** `rate-limit`, `100/min`, `30s`, `v2.0` and `5k` come apart into what would be said aloud. */
function partsOf(word: string): string[] {
  if (EMPTY_WORDS.has(word)) return [];
  if (/^[a-z]+$/.test(word) || word.length > MAX_WORD_LENGTH) return [word];
  return word
    .replace(/'s$/, "")
    .replace(/(?<=\d),(?=\d{3})/g, "")
    .replace(/(?<=[a-z]{3})v(?=\d)/, "-")
    .replace(/^v(?=\d)|(?<=\d)(?:st|nd|rd|th|x|\.x|\.0|:00)$/g, "")
    .replace(/^(\d+(?:\.\d+)?)k\b/, (_, amount: string) => String(Math.round(Number(amount) * 1000)))
    .split(/[^\p{L}\p{N}.:]|(?<!\d)[.:]|[.:](?!\d)/u)
    .map((part) => part.replace(/^v(?=\d)/, ""))
    .flatMap((part) => (KEPT_WHOLE.test(part) ? [part] : part.split(/(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/)))
    .filter((part) => part !== "");
}

function kindOf(meaning: string, capital: boolean): Term["kind"] {
  if (/^[pq]?\d/.test(meaning)) return "number";
  if (DATES.has(meaning)) return "date";
  if (UNITS.has(meaning)) return "unit";
  return capital ? "name" : "word";
}
