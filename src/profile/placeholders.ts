import { type SourceLine, withoutComments } from "./front-matter.ts";
import type { Profile } from "./types.ts";

/** Stands where a placeholder was, so that no reader takes it, or the name around it, for something real. */
export const UNFILLED = "\ufffc";

const PLACEHOLDER = new RegExp(
  [
    // Angle brackets, unless they are a type's, an address's, a link's or HTML.
    String.raw`(?<![a-z\d])<(?!(?:br|hr|b|i|em|strong|code|kbd|p|details|summary|sub|sup|a|img)(?:>|/| /| \w+=))[a-z][^<>@:=]{0,80}>`,
    "<(?:your|name|email|teammate)@[^<>]{1,40}>",
    String.raw`\{\{[^{}]{1,80}\}\}`,
    String.raw`\[(?:your|teammate|name|email|role|channel|project|prefix|e\.g\.|todo)\b[^[\]]{0,80}\](?![([])`,
    "(?<=#|__)your-[a-z-]{1,40}",
  ].join("|"),
  "gi",
);

export function findPlaceholders(file: string, lines: SourceLine[]): Profile["placeholders"] {
  return withoutComments(lines).flatMap(({ n, text }) =>
    Array.from(text.matchAll(PLACEHOLDER), ([placeholder]) => ({ file, line: n, text: placeholder })),
  );
}

/** Replaces each word that holds a placeholder, whole: `mcp__<server>__search` names no tool. */
export function maskPlaceholders(text: string): string {
  return text
    .replace(PLACEHOLDER, UNFILLED)
    .replace(/[^\s`,;()|*]+/g, (word) => (word.includes(UNFILLED) ? UNFILLED : word));
}
