import { mendMisheard } from "../words/misheard.ts";
import { type Token, tokenize } from "../words/tokens.ts";

export type PhraseFinder = (tokens: readonly Token[]) => { from: number; to: number }[];

/**
 * Finds the user's own phrases. Spacing, case, accents and a plural ending are ignored,
 * since a transcriber writes "Bluebird", "blue bird" and "Blue-Birds" as it pleases.
 */
export function phraseFinder(phrases: readonly string[]): PhraseFinder {
  // Speech has been mended by ear, which may have respelled the phrase too.
  const spellings = phrases.flatMap((phrase) => [tokenize(phrase, 0), mendMisheard(tokenize(phrase.toLowerCase(), 0))]);
  const wanted = new Set(spellings.map((tokens) => squeeze(tokens.map(({ word }) => word).join(""))).filter(Boolean));
  const beginnings = new Set<string>();
  for (const phrase of wanted) for (let end = 1; end < phrase.length; end++) beginnings.add(phrase.slice(0, end));

  return (tokens) => {
    const found: { from: number; to: number }[] = [];
    for (let from = 0; wanted.size > 0 && from < tokens.length; from++) {
      let joined = "";
      for (let to = from + 1; to <= tokens.length; to++) {
        joined += squeeze(tokens[to - 1]?.word ?? "");
        const plural = joined.length > 4 && (wanted.has(joined.replace(/s$/, "")) || wanted.has(`${joined}s`));
        if (plural || wanted.has(joined)) found.push({ from, to });
        if (!beginnings.has(joined)) break;
      }
    }
    return found;
  };
}

/** "Globex Corporation" is called "Globex". */
export function shortCompanyName(name: string): string {
  const form =
    /[ ,]{1,2}(?:inc|corp|corporation|co|company|llc|ltd|limited|gmbh|plc|ag|group|holdings|industries|labs)\.?$/i;
  return name.trim().replace(form, "").replace(/^the /i, "");
}

function squeeze(text: string): string {
  return text.replace(/['_]/g, "").replaceAll("&", "and");
}
