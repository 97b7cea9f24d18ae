import type { Sentence } from "../../transcript/talk/sentences.ts";
import { type Term, termsOf } from "../../transcript/talk/terms.ts";
import { meaningOf } from "../../transcript/talk/vocabulary.ts";

/** A test of whether a term was said, allowing for Whisper's spelling: "post gress", "reddis", "web hook". */
export function hearing(sentences: readonly Sentence[]): (term: Term) => boolean {
  const meanings = new Set<string>();
  const sounds = new Set<string>();
  for (const { meaning, word } of termsOf(sentences)) {
    meanings.add(meaning).add(meaningOf(word));
    sounds.add(soundOf(word));
  }
  for (const { plain } of sentences) {
    const words = plain.split(" ");
    for (const [i, word] of words.entries()) {
      if (/^(?:one|a|an|first|once|single)$/.test(word)) meanings.add("1").add("1th");
      for (const joined of [words.slice(i, i + 2).join(""), words.slice(i, i + 3).join("")]) {
        if (!/^[a-z]+$/.test(joined)) continue;
        meanings.add(meaningOf(joined));
        if (joined.length >= 6) sounds.add(soundOf(joined));
      }
    }
  }
  return ({ meaning, word, kind }) =>
    meanings.has(meaning) ||
    ((kind === "name" || kind === "word") && word.length >= (kind === "name" ? 4 : 7) && sounds.has(soundOf(word)));
}

/** The consonants of a word, with those that sound alike made one. */
function soundOf(word: string): string {
  return word
    .replace(/ph/g, "f")
    .replace(/c(?=[eiy])|z/g, "s")
    .replace(/[cq]/g, "k")
    .replace(/(?!^)[aeiouyh]/g, "")
    .replace(/(.)\1+/g, "$1");
}
