import type { Category } from "../base/categories.ts";

export type { Category };

/** Words that counted toward a verdict. They are private: only `liaison scan` may show them. */
export interface Evidence {
  line: number;
  quote: string;
}

export type Verdict =
  | { level: "clear" }
  | {
      level: "caution" | "silent";
      /** Null for a caution that has no topic: who is on the call, or a language that the gate cannot read. */
      category: Category | null;
      /** The line that decided it, or null when it was not speech. */
      line: number | null;
      /** A neutral phrase that quotes nothing, safe for logs and the status line. */
      reason: string;
      evidence: readonly Evidence[];
    };

export interface Someone {
  name: string;
  email?: string;
}

export interface PrivacyOptions {
  disable: readonly Category[];
  phrases: readonly string[];
  customers: readonly string[];
  privateWith: readonly string[];
  roster: readonly Someone[];
  /** Whose email domain marks the inside. */
  user?: Someone;
}

/** For a user who has no context.md. */
export const DEFAULT_PRIVACY: PrivacyOptions = { disable: [], phrases: [], customers: [], privateWith: [], roster: [] };

export interface SpokenLine {
  n: number;
  /** Milliseconds. */
  at: number;
  speaker: string;
  text: string;
}

export interface Surface {
  app?: string;
  title?: string;
  url?: string;
}

/** Judges one call as it unfolds. Each method answers with the verdict as it now stands; `silent` is final. */
export interface Gate {
  hear(line: SpokenLine): Verdict;
  see(surface: Surface): Verdict;
  /** Someone is, or was, on the call. */
  meet(person: Someone): Verdict;
  /** Applies edited settings from here on. */
  configure(options: PrivacyOptions): Verdict;
  verdict(): Verdict;
  /** The first verdict at the highest level reached. */
  peak(): Verdict;
}

/** Why a post or look-up query may not leave. `reason` quotes nothing. */
export interface OutgoingFault {
  category: Category | "credential" | "contact" | "oversized";
  reason: string;
}
