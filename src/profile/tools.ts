import type { Item } from "./outline.ts";
import type { ToolChoice } from "./types.ts";

const TOOL = /(?<![\w-])mcp__[\w-]+/gi;
const WARNED_OFF = /\b(?:never|don't|do not|avoid)\b/i;

/** The tools that the user has named, each with the words before it. */
export function readTools(items: Item[]): ToolChoice[] {
  return items.flatMap(({ text, line, listed, headings }) => {
    const inTools = headings.some(({ section }) => section === "tools");
    const start = text.search(TOOL);
    if (start === -1 || !(inTools || (listed && !/#\w/.test(text)))) return [];
    const own = trimMarks(text.slice(0, start)) || trimMarks(text.replace(TOOL, ""));
    const parent = headings[0]?.section === "tools" ? "" : trimMarks(headings[0]?.text ?? "");
    if (WARNED_OFF.test(`${parent} ${own}`)) return [];
    // Under a "Team chat" heading, "send a message" is the whole label only together with it.
    const label = parent && (headings[0]?.section || !own) ? [parent, own].filter(Boolean).join(" — ") : own;
    const named = text.split(WARNED_OFF)[0]?.match(TOOL) ?? [];
    return named
      .filter((tool) => tool.indexOf("__", 6) > 0 && !tool.endsWith("__"))
      .map((tool) => ({ label, tool: `mcp${tool.slice(3)}`, line }));
  });
}

function trimMarks(text: string): string {
  const first = text.search(/[\p{L}\p{N}]/u);
  return first === -1 ? "" : (/^.*[\p{L}\p{N})]/u.exec(text.slice(first))?.[0] ?? "");
}
