import { CLASSES } from "../topics/classes.ts";
import { TOPICS } from "../topics/index.ts";
import { STRENGTHS, type Strength } from "../topics/topic.ts";
import type { Category } from "../types.ts";
import type { Token } from "../words/tokens.ts";
import { compilePatterns, type Match, type Matcher } from "./patterns.ts";

export interface Cue {
  category: Category;
  strength: Strength;
}

let matcher: Matcher<Cue> | undefined;

/** Every cue of every topic in these words, overlapping or not. */
export function findCues(tokens: readonly Token[]): Match<Cue>[] {
  matcher ??= compilePatterns(allCues(), CLASSES);
  return matcher(tokens);
}

function* allCues(): Generator<[string, Cue]> {
  for (const topic of TOPICS) {
    for (const strength of STRENGTHS) {
      const cue = { category: topic.category, strength };
      for (const pattern of topic[strength].split(",")) {
        // A long slot may run on to the next line after a bar.
        if (pattern.trim()) yield [pattern.trim().replace(/\|\s+/g, "|"), cue];
      }
    }
  }
}
