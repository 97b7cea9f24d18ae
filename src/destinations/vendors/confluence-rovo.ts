import { Refusal } from "../answer.ts";
import { htmlText, toHtml } from "../markup/html.ts";
import { entries, field, places, rows, single } from "../rows.ts";
import { reads, writes } from "../shapes.ts";
import type { Adapter, Args, Outgoing, Place, Reader } from "../types.ts";
import { ATLASSIAN_MARKUP, CONFLUENCE_PAGES, cqlFor } from "./atlassian.ts";
import { onEachSite } from "./rovo.ts";

const COMMENT_V1 = writes("createConfluenceFooterComment", "cloudId", "pageId", "body");
const COMMENT_V2 = writes("executeWrite", "name", "cloudId", "inputs");
// Never with `body`, which would replace the page.
const EDIT_V2 = writes("updateConfluenceContent", "cloudId", "contentId", "edits", "snapshotToken");
const SEARCH = reads(["searchConfluence", "searchConfluenceUsingCql"], "cloudId", "cql");
const PAGE = reads(["getConfluenceContent", "getConfluencePage"], "cloudId");
const COMMENTS = reads("getConfluencePageFooterComments", "cloudId", "pageId");

/** Confluence through Atlassian's hosted server, in both its versions. */
export const confluenceRovo: Adapter = {
  vendor: "Confluence",
  signs: [COMMENT_V1, SEARCH, PAGE],
  services: {
    doc: {
      ...CONFLUENCE_PAGES,
      open: {
        tool: PAGE,
        run: (reader, id) =>
          onEachSite(reader, async ({ cloudId, url }) => pages([await page(reader, cloudId, id)], url)),
      },
      search: {
        tool: SEARCH,
        run: (reader, query) =>
          onEachSite(reader, async ({ cloudId, url }) =>
            pages(
              rows(single((await reader.read(SEARCH, { cloudId, cql: cqlFor(query), limit: 25 })).data), "content"),
              url,
            ),
          ),
      },
      content: { tool: PAGE, run: async (reader, { id, parent }) => bodyOf(await page(reader, parent, id)) },
      history: {
        tool: COMMENTS,
        run: async (reader, { id, parent }) => {
          const { data } = await reader.read(COMMENTS, {
            cloudId: parent,
            pageId: id,
            sort: "-created-date",
            limit: 20,
          });
          return entries(rows(data), (row) => ({ text: bodyOf(row) }));
        },
      },
      writers: [
        {
          mode: "post",
          tool: COMMENT_V1,
          markup: ATLASSIAN_MARKUP,
          args: ({ place, text }) => ({
            cloudId: place.parent,
            pageId: place.id,
            body: text,
            contentFormat: "markdown",
          }),
        },
        {
          mode: "post",
          tool: COMMENT_V2,
          markup: ATLASSIAN_MARKUP,
          args: ({ place, text }) => ({
            name: "createConfluenceComment",
            cloudId: place.parent,
            inputs: { contentId: place.id, commentType: "footer", body: { format: "markdown", value: text } },
          }),
        },
        { mode: "append", tool: EDIT_V2, markup: { ...ATLASSIAN_MARKUP, convert: toHtml }, args: append },
      ],
    },
  },
};

async function append({ reader, place, text }: Outgoing): Promise<Args> {
  const current = await page(reader, place.parent, place.id, "html");
  const snapshotToken = field(current, "snapshotToken", "snapshot.token", "metadata.snapshotToken");
  if (snapshotToken === undefined)
    throw new Refusal(
      `Confluence gave no snapshot of "${place.name}", which a safe edit needs. Post a comment instead.`,
    );
  return {
    cloudId: place.parent,
    contentId: place.id,
    snapshotToken,
    edits: [{ name: "appendNodeToEnd", value: text }],
  };
}

async function page(reader: Reader, cloudId: string | undefined, id: string, format = "markdown"): Promise<unknown> {
  const v1 = { pageId: id, contentFormat: format };
  const v2 = { content_id: id, content_format: format, detail: "full" };
  const { data } = await reader.read(PAGE, { cloudId, ...v1, ...v2 });
  return rows(data, "content")[0] ?? single(data);
}

function pages(list: unknown[], site: string | undefined): Place[] {
  return places(list, (row) => {
    const id = field(row, "content.id", "id");
    return {
      id,
      name: field(row, "content.title", "title"),
      text: field(row, "excerpt"),
      link: site && `${site}/wiki/pages/viewpage.action?pageId=${id}`,
      within: [field(row, "resultGlobalContainer.title", "space.name") ?? []].flat(),
    };
  });
}

function bodyOf(row: unknown): string {
  return field(row, "body", "body.value", "content.value") ?? htmlText(field(row, "body.storage.value") ?? "");
}
