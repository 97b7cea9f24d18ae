import { isRecord } from "../../base/json.ts";
import { allPages, at, entries, field, places, rows } from "../rows.ts";
import { reads, writes } from "../shapes.ts";
import type { Adapter, Place, Reader } from "../types.ts";
import { NOTION_MARKDOWN, NOTION_PAGES, NOTION_TEXT, replacement, richText } from "./notion.ts";

const COMMENT = writes("API-create-a-comment", "parent", "rich_text");
const APPEND = writes("API-update-page-markdown", "page_id", "type", "insert_content");
const APPEND_BLOCKS = writes("API-patch-block-children", "block_id", "children");
const REPLACE = writes("API-update-page-markdown", "page_id", "type", "update_content");
const SEARCH = reads("API-post-search", "query");
const PAGE = reads("API-retrieve-a-page", "page_id");
const CONTENT = reads("API-retrieve-page-markdown", "page_id");
const COMMENTS = reads("API-retrieve-a-comment", "block_id");

const MOST_ANCESTORS = 10;

/** `@notionhq/notion-mcp-server` */
export const notionLocal: Adapter = {
  vendor: "Notion",
  signs: [COMMENT, SEARCH],
  services: {
    doc: {
      ...NOTION_PAGES,
      open: { tool: PAGE, run: async (reader, id) => pages([(await reader.read(PAGE, { page_id: id })).data]) },
      search: {
        tool: SEARCH,
        run: async (reader, query) => {
          const filter = { property: "object", value: "page" };
          return pages(rows((await reader.read(SEARCH, { query, filter, page_size: 25 })).data));
        },
      },
      content: {
        tool: CONTENT,
        run: async (reader, { id }) => field((await reader.read(CONTENT, { page_id: id })).data, "markdown") ?? "",
      },
      ancestors: { tool: PAGE, run: ancestors },
      history: {
        tool: COMMENTS,
        run: async (reader, { id }) => {
          const comments = await allPages(async (cursor) => {
            const { data } = await reader.read(COMMENTS, { block_id: id, start_cursor: cursor });
            return { found: rows(data), next: field(data, "next_cursor") };
          });
          return entries(comments.reverse(), (row) => ({ text: plain(at(row, "rich_text")) }));
        },
      },
      writers: [
        {
          mode: "post",
          tool: COMMENT,
          markup: NOTION_TEXT,
          args: ({ place, text }) => ({ parent: { page_id: place.id }, rich_text: richText(text) }),
        },
        {
          mode: "append",
          tool: APPEND,
          markup: NOTION_MARKDOWN,
          args: ({ place, text }) => ({
            page_id: place.id,
            type: "insert_content",
            insert_content: { content: text, position: { type: "end" } },
          }),
        },
        {
          mode: "append",
          tool: APPEND_BLOCKS,
          markup: NOTION_TEXT,
          args: ({ place, text }) => ({
            block_id: place.id,
            children: [{ type: "paragraph", paragraph: { rich_text: richText(text) } }],
          }),
        },
        {
          mode: "replace",
          tool: REPLACE,
          markup: NOTION_MARKDOWN,
          args: (outgoing) => ({
            page_id: outgoing.place.id,
            type: "update_content",
            update_content: replacement(outgoing),
          }),
        },
      ],
    },
  },
};

function pages(list: unknown[]): Place[] {
  const live = list.filter((row) => at(row, "in_trash") !== true && at(row, "archived") !== true);
  return places(live, (row) => {
    // The title is whichever property has that type.
    const properties = at(row, "properties");
    const titles = Object.values(isRecord(properties) ? properties : {}).map((property) =>
      plain(at(property, "title")),
    );
    return { name: titles.find(Boolean) };
  });
}

function plain(pieces: unknown): string {
  return rows(pieces)
    .map((piece) => field(piece, "plain_text", "text.content") ?? "")
    .join("");
}

// It stops at a database, or at a page that is not shared with the integration.
async function ancestors(reader: Reader, place: Place): Promise<string[]> {
  const names: string[] = [];
  for (let id = field(place.row, "parent.page_id"); id !== undefined && names.length < MOST_ANCESTORS; ) {
    const answer = await reader.cached(PAGE, { page_id: id }).catch(() => undefined);
    const [parent] = pages([answer?.data]);
    if (parent) names.push(parent.name);
    id = field(parent?.row, "parent.page_id");
  }
  return names;
}
