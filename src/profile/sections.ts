import type { Route } from "./types.ts";

export type Section = Route["kind"] | "routing" | "roster" | "outsiders" | "tools";

// The first match wins: "Team chat" is about chat, and "Project tracker" about tickets.
const SECTIONS: readonly [Section, RegExp][] = [
  ["tools", /^\W*(?:my |our |available )?(?:mcp\b|tools?\b|tooling|integrations)/i],
  ["chat", /\b(?:chat|channels?|slack|discord|(?:ms|microsoft) teams|messaging)\b/i],
  ["ticket", /\b(?:tickets?|trackers?|issues?|prefix(?:es)?|keys|repos?|repositor(?:y|ies))\b/i],
  ["status", /\b(?:projects?|status updates?|initiatives)\b/i],
  ["ticket", /\b(?:linear|jira|github|asana)\b/i],
  ["doc", /\b(?:knowledge|docs?|documents?|documentation|wiki|pages?|notion|confluence|coda)\b/i],
  ["routing", /\b(?:rout(?:ing|es?)|destinations?|where (?:to post|things go|news goes))\b/i],
  ["outsiders", /^\W*(?:our |key )?(?:external|outside|customers?|clients?|vendors?|partners?|guests?|former)\b/i],
  ["roster", /\b(?:teams?|teammates?|people|roster|colleagues|co-?workers|members?|who's who|who I work with)\b/i],
];

/** What a heading or a label says that its entries are. */
export function sectionNamed(title: string): Section | undefined {
  return SECTIONS.find(([, words]) => words.test(title))?.[0];
}
