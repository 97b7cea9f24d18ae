import { htmlText } from "../markup/html.ts";
import { field, places, rows } from "../rows.ts";
import { reads, writes } from "../shapes.ts";
import type { Adapter, Answer, Entry, Reader } from "../types.ts";
import { NOTION_MARKDOWN, NOTION_PAGES, NOTION_TEXT, replacement, richText } from "./notion.ts";

const COMMENT = writes("notion-create-comment", "page_id", "markdown");
const PLAIN_COMMENT = writes("notion-create-comment", "page_id", "rich_text");
const APPEND = writes("notion-update-page", "page_id", "command", "content");
const REPLACE = writes("notion-update-page", "page_id", "command", "content_updates");
const SEARCH = reads("notion-search", "query");
const FETCH = reads("notion-fetch", "id");
const COMMENTS = reads("notion-get-comments", "page_id");

/** mcp.notion.com */
export const notionHosted: Adapter = {
  vendor: "Notion",
  signs: [COMMENT, PLAIN_COMMENT, SEARCH, FETCH],
  services: {
    doc: {
      ...NOTION_PAGES,
      open: {
        tool: FETCH,
        run: async (reader, id) => {
          const { data } = await reader.read(FETCH, { id });
          return [{ id, name: field(data, "title") ?? id, link: field(data, "url") }];
        },
      },
      search: {
        tool: SEARCH,
        run: async (reader, query) => {
          const { data } = await reader.read(SEARCH, { query, query_type: "internal", page_size: 20 });
          // Results also come from databases, and from other products connected to Notion.
          const pages = rows(data).filter((row) => (field(row, "type") ?? "page") === "page");
          return places(pages, (row) => ({ text: field(row, "highlight") }));
        },
      },
      content: {
        tool: FETCH,
        run: async (reader, { id }) => {
          const page = await fetchPage(reader, id);
          return (section(page, "content") ?? page).trim();
        },
      },
      ancestors: {
        tool: FETCH,
        run: async (reader, { id }) =>
          section(await fetchPage(reader, id), "ancestor-path")?.match(/(?<= (?:title|name)=")[^"]*/g) ?? [],
      },
      history: {
        tool: COMMENTS,
        run: async (reader, { id }) => commentsIn(await reader.read(COMMENTS, { page_id: id })),
      },
      writers: [
        {
          mode: "post",
          tool: COMMENT,
          markup: NOTION_MARKDOWN,
          args: ({ place, text }) => ({ page_id: place.id, markdown: text }),
        },
        {
          mode: "post",
          tool: PLAIN_COMMENT,
          markup: NOTION_TEXT,
          args: ({ place, text }) => ({ page_id: place.id, rich_text: richText(text) }),
        },
        {
          mode: "append",
          tool: APPEND,
          markup: NOTION_MARKDOWN,
          args: ({ place, text }) => ({
            page_id: place.id,
            command: "insert_content",
            content: text,
            position: { type: "end" },
            allow_async: false,
          }),
        },
        {
          mode: "replace",
          tool: REPLACE,
          markup: NOTION_MARKDOWN,
          args: (outgoing) => ({
            page_id: outgoing.place.id,
            command: "update_content",
            ...replacement(outgoing),
            allow_async: false,
          }),
        },
      ],
    },
  },
};

async function fetchPage(reader: Reader, id: string): Promise<string> {
  const { data, text } = await reader.read(FETCH, { id });
  return field(data, "text") ?? text;
}

function section(page: string, tag: string): string | undefined {
  const start = page.indexOf(`<${tag}>`);
  return start < 0 ? undefined : page.slice(start + tag.length + 2).split(`</${tag}>`, 1)[0];
}

function commentsIn({ data, text }: Answer): Entry[] {
  const pieces = (field(data, "text") ?? text).split("<comment ").slice(1);
  return pieces.reverse().map((piece) => ({
    id: /(?:^| )id="([^"]*)"/.exec(piece)?.[1],
    text: htmlText(piece.slice(piece.indexOf(">") + 1).split("</comment>", 1)[0] ?? ""),
  }));
}
