import { type Item, splitLead } from "./outline.ts";
import { UNFILLED } from "./placeholders.ts";
import { type Section, sectionNamed } from "./sections.ts";
import type { Route } from "./types.ts";

type Named = Pick<Route, "kind" | "name" | "description">;

const ROUTING: readonly (Section | undefined)[] = ["routing", "chat", "ticket", "status", "doc"];

/** The places that one item of context.md names. A passing mention outside the routing map names none. */
export function namesIn(item: Item): Named[] {
  const { lead, rest } = splitLead(item.text);
  const inMap = ROUTING.includes(item.section);
  // "Active projects: A, B" says what it lists, wherever it stands.
  const isLabel = rest !== "" && item.text.startsWith(`${lead}:`) && LABEL.test(lead);
  const label = isLabel ? sectionNamed(lead) : undefined;
  const section = label ?? (item.section === "routing" && item.listed ? kindCalled(rest) : item.section);
  const text = label ? rest : item.text;
  if (item.headings.some((heading) => heading.section === "tools") || item.section === "roster") return [];

  const found = [
    ...channels(text, { anywhere: inMap || label === "chat", bare: section === "chat" && item.listed && !label }),
    ...(inMap || label === "ticket" ? trackers(text, section === "ticket", label ? lead : undefined) : []),
  ];
  if (found.length > 0 || text.includes("mcp__") || (section !== "status" && section !== "doc")) return found;
  // Outside the map, "Docs: keep them short" is advice and not a title.
  if (label) return splitList(rest).flatMap((entry) => (inMap || /^\P{Ll}/u.test(entry) ? titled(section, entry) : []));
  if (section === "doc") return pages(item);
  return item.listed && !item.text.endsWith(":") ? titled(section, text) : [];
}

/** In a map with no headings, an entry says what it is: "Ledger Rewrite — Linear project". */
function kindCalled(description: string): Section | undefined {
  return /\b(?:project|page|doc|channel|tickets|issues)\b/i.test(description) ? sectionNamed(description) : undefined;
}

const LABEL =
  /\b(?:channels?|chat|slack|discord|prefix(?:es)?|keys?|repos?|repositor(?:y|ies)|projects?|initiatives|pages?|docs?|tickets?|linear|jira|github|notion|confluence)(?: \([^()]*\))?$/i;
const CHANNEL = /`#([^`]{1,80})`|(?<![\p{L}\p{N}&/#])#([\p{L}\p{N}][\p{L}\p{N}_.-]{0,79})/gu;

function channels(text: string, allow: { anywhere: boolean; bare: boolean }): Named[] {
  const { lead, rest } = splitLead(text);
  const chat = (name: string, description: string): Named => ({
    kind: "chat",
    name: `#${name.toLowerCase()}`,
    description,
  });
  const all = (part: string): string[] =>
    Array.from(part.matchAll(CHANNEL), ([, quoted, bare]) =>
      (quoted ?? bare ?? "").replace(/(?<![._-])[._-]+$/, ""),
    ).filter((name) => /\p{L}/u.test(name) && !name.includes(UNFILLED));
  if (/^[`"'*_[]*#/.test(text)) {
    // Channels further on, as in "API changes (not #general)", are part of the description.
    const head = /^(?:[`"'*_[]*#[^\s`]+(?:[^`#]{0,80}`)?(?:,? (?:and |or |[/&] )?|$))+/.exec(lead)?.[0] ?? lead;
    const description = text.slice(head.length).replace(/^[\s:—–→=>|-]+/, "");
    return all(head).map((name) => chat(name, description));
  }
  if (text.replace(/^`/, "").startsWith(UNFILLED)) return [];
  const slug =
    /^`([\w.-]{1,80})`$|^([a-z\d]+(?:[-_][a-z\d]+)+)$/i.exec(lead) ??
    (/ [—–-] /.test(text) ? /^([a-z\d]+)$/.exec(lead) : null);
  const bare = slug?.[1] ?? slug?.[2];
  if (allow.bare && bare && !bare.startsWith("mcp__") && !/^`?#/.test(rest)) return [chat(bare, rest)];
  return allow.anywhere ? clausesOf(text).flatMap((clause) => all(clause).map((name) => chat(name, clause))) : [];
}

const PREFIX = /(?<![\w#/.-])([A-Za-z][A-Za-z\d]{0,9})-(?:\d{1,6}|\*|[xXnN#]{1,5})?(?![\w-])/g;
const KEY = /(?<![\w#/.-])[A-Z][A-Z\d]{1,9}(?![\w/-])/g;
const REPOSITORY = /(github\.com\/|`|^|[ (])([\w-]{1,39}\/[\w.-]{0,99}\w)(?![\w-])/g;
const NOT_A_PREFIX = /^(?:UTF|SHA|ISO|RFC|CVE|GPT)$/;

function trackers(text: string, inTracker: boolean, label: string | undefined): Named[] {
  const marks: { at: number; name: string }[] = [];
  for (const { 0: match, 1: key = "", index } of text.matchAll(PREFIX)) {
    const shouted = key === key.toUpperCase();
    const deliberate = match.endsWith("-") ? inTracker || shouted : (inTracker || index <= 1) && shouted;
    if (deliberate && !NOT_A_PREFIX.test(key)) marks.push({ at: index, name: `${key.toUpperCase()}-` });
  }
  if (inTracker && marks.length === 0)
    for (const { 0: key, index } of text.matchAll(KEY)) {
      const leads = splitLead(text).lead === key;
      const listed =
        /prefix|key|jira|linear/i.test(label ?? "") && /(?:^|, |and )$/.test(text.slice(Math.max(0, index - 4), index));
      if (leads || listed || text[index - 1] === "`") marks.push({ at: index, name: `${key}-` });
    }
  for (const { 1: before = "", 2: name = "", index } of text.matchAll(REPOSITORY)) {
    const plain = inTracker && /[a-z]/.test(name) && (before === "" || /repo|github/i.test(label ?? ""));
    if (before.length > 1 || (before === "`" && inTracker) || plain) marks.push({ at: index + before.length, name });
  }

  // With several on a line, each has the clause that it stands in.
  return marks.map(({ at, name }) => {
    const description = marks.length > 1 ? clauseAt(text, at) : text;
    return { kind: "ticket", name, description: description.replaceAll("`", "") };
  });
}

function pages({ text, listed }: Item): Named[] {
  const { lead, rest } = splitLead(text);
  const isSentence =
    /\b(?:is|are|lives?|go|goes|under|use|never|don't)\b/.test(lead) || (rest === "" && text.endsWith("."));
  if (listed && !text.endsWith(":") && (!isSentence || /^[["`]/.test(text))) return titled("doc", text);
  const mentioned =
    /"([^"]{1,120})"|`([^`]{1,120})`|\[([^[\]]{1,120})\]\(|\b[Uu]nder (?:the )?(\p{Lu}[\p{L}\d-]*(?: \p{Lu}[\p{L}\d-]*){0,5})/gu;
  return clausesOf(text).flatMap((description) =>
    Array.from(description.matchAll(mentioned), (match) => match.slice(1).find(Boolean) ?? "")
      .filter((name) => !name.includes(UNFILLED))
      .map((name): Named => ({ kind: "doc", name, description })),
  );
}

/** A project or a page, by its title. A link names it too. */
function titled(kind: "status" | "doc", text: string): Named[] {
  const link = /^\[([^[\]]+)\]\((\S{1,2000})\)(.*)$/.exec(text);
  const quoted = /^["`]([^"`]+)["`](.*)$/.exec(text);
  const { lead, rest } = splitLead(text);
  const names = link ? [link[1], link[2]] : [quoted?.[1] ?? lead.replace(/^[*_]|[*_.]$/g, "")];
  const description = (link?.[3] ?? quoted?.[2] ?? rest).replace(/^[\s:—–→-]+/, "");
  return names.flatMap((name = "") =>
    /\p{L}/u.test(name) && !name.includes(UNFILLED) && !/^(?:none|n\/a|tbd|todo)\b/i.test(name)
      ? { kind, name, description }
      : [],
  );
}

function splitList(text: string): string[] {
  const entries = text.match(/(?:"[^"]*"|\([^()]*\)|[^,;])+/g) ?? [];
  return entries.map((entry) => entry.trim().replace(/^and /, ""));
}

function clausesOf(text: string): string[] {
  return text.split(/(?<=[.;!]) /);
}

function clauseAt(text: string, at: number): string {
  const from = Math.max(0, at - 200);
  const before =
    text
      .slice(from, at)
      .split(/[,;.] /)
      .at(-1) ?? "";
  return before + (text.slice(at, at + 200).split(/[,;.](?: |$)/)[0] ?? "");
}
