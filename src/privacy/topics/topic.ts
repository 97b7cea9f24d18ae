import type { Category } from "../types.ts";

export const STRENGTHS = ["certain", "likely", "possible", "pairs", "terms", "leanings", "hints"] as const;

export type Strength = (typeof STRENGTHS)[number];

/** How people talk about one private subject. Each list holds patterns (see speech/patterns.ts) between commas. */
export interface Topic {
  category: Category;
  /** For logs and the status line. */
  description: string;
  /** Statements that have no innocent reading. One silences the call. */
  certain: string;
  /** Statements that are usually private. One gives caution. */
  likely: string;
  /** Statements that are often innocent. They count in company. */
  possible: string;
  /** Two ideas, `a & b`, that are private together in whatever order and wording they come. */
  pairs: string;
  /** The subject's own vocabulary, which software about the subject shares. */
  terms: string;
  /** Words that more often than not belong to the subject. It takes several to mean anything. */
  leanings: string;
  /** Everyday words that the subject attracts. They only add to other evidence. */
  hints: string;
}
