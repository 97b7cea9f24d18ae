import { Refusal } from "../answer.ts";
import { inertMarkdown } from "../markup/inert.ts";
import { toPlainText } from "../markup/text.ts";
import { linkTo } from "../names.ts";
import type { Args, Markup, Outgoing, Service } from "../types.ts";

// A comment holds at most 100 pieces of 2,000 characters; this stays well inside that and the request's size.
const LIMIT = 50_000;

export const NOTION_MARKDOWN: Markup = { convert: inertMarkdown, limit: LIMIT };
export const NOTION_TEXT: Markup = { convert: toPlainText, limit: LIMIT };

export const NOTION_PAGES: Pick<Service, "refer" | "assume"> = {
  refer: (target) => {
    const link = linkTo(target, "notion.so", "notion.site", "notion.com");
    // A page opened from a database keeps the database in the path and itself in `p`.
    const text = (link?.searchParams.get("p") ?? link?.pathname ?? target).replaceAll("-", "");
    const hex = (link ? /[\da-f]{32}(?=\/?$)/i : /^[\da-f]{32}$/i).exec(text)?.[0];
    return hex?.toLowerCase().replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  },
  assume: (id) => ({ id, name: id }),
};

/** Notion refuses a piece of more than 2,000 UTF-16 units. */
export function richText(text: string): Args[] {
  return (text.match(/.{1,1000}/gsu) ?? []).map((content) => ({ text: { content } }));
}

/** Notion refuses it unless the passage is there exactly once. */
export function replacement({ message: { edit }, text }: Outgoing): Args {
  const find = edit?.mode === "replace" ? edit.find : "";
  if (find.trim() === "") throw new Refusal("A replacement needs the passage to replace. Quote it, or append instead.");
  return { content_updates: [{ old_str: find, new_str: text }] };
}
