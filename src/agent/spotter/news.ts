import type { Health } from "../../posting/types.ts";
import type { Line } from "../../transcript/events.ts";
import type { Said } from "../../transcript/talk/sentences.ts";

/** A piece of news as it was said, before it has a target. */
export type News = {
  body: string;
  /** The lines that it rests on, in order. */
  lines: Line[];
  /** Concrete, and either agreed or plainly stated. */
  sure: boolean;
} & ({ kind: "decision" } | { kind: "ticket"; ticket: string } | { kind: "status"; project: string; health: Health });

/** A course of action that someone has put forward. */
export interface Motion {
  said: Said;
  /** How it reads once agreed. */
  body: string;
  /** How much it sounds like news and not like the next keystroke; see `weightOf`. */
  weight: number;
  /** The speaker reports it as already decided. */
  announced: boolean;
  /**
   * The answer that makes it a decision. What could be a to-do or a description takes an endorsement ("agreed"), and
   * what was only floated has to be adopted ("let's do it").
   */
  needs: "any" | "endorsement" | "adoption";
  /** It calls its subject "it" or "that", so it does not stand alone. */
  vague: boolean;
  /** The earlier sentence that says what "it" is, with which the body then opens. */
  subject?: Said;
}

/** What the user's routing map teaches the rules. */
export interface Known {
  prefixes: readonly string[];
  projects: readonly string[];
  /** The meanings of the words that describe their channels. */
  topics: ReadonlySet<string>;
}

export const NOTHING_KNOWN: Known = { prefixes: [], projects: [], topics: new Set() };
