import { inertMarkdown } from "../markup/inert.ts";
import { closest, linkTo } from "../names.ts";
import { allPages, field, places, rows } from "../rows.ts";
import { reads, writes } from "../shapes.ts";
import type { Adapter, Place, Reader } from "../types.ts";

const APPEND = writes("coda_append_page_content", "docId", "pageIdOrName", "content");
const DOCS = reads("coda_list_documents");
const PAGES = reads("coda_list_pages", "docId");
const CONTENT = reads("coda_get_page_content", "docId", "pageIdOrName");

/** Coda cannot search pages, so those of this many docs are listed. */
const MOST_DOCS = 15;

/** orellazri's `coda-mcp`. Coda's API has no comments, so a post must be an append. */
export const coda: Adapter = {
  vendor: "Coda",
  signs: [APPEND, CONTENT],
  services: {
    doc: {
      refer: pageRef,
      open: {
        tool: PAGES,
        run: async (reader, ref) => {
          const [id = ""] = ref.split("/");
          return (await pagesOf(reader, { id, name: id })).filter(({ link }) => pageRef(link ?? "") === ref);
        },
      },
      search: {
        tool: DOCS,
        run: async (reader, query) => {
          const docs = places(rows((await reader.cached(DOCS, {})).data));
          const likeliest = [...new Set([...closest(docs, query.split("/")[0] ?? ""), ...docs])].slice(0, MOST_DOCS);
          return (await Promise.all(likeliest.map((doc) => pagesOf(reader, doc)))).flat();
        },
      },
      listsAll: true,
      content: {
        tool: CONTENT,
        run: async (reader, { id, parent }) => (await reader.read(CONTENT, { docId: parent, pageIdOrName: id })).text,
      },
      writers: [
        {
          mode: "append",
          tool: APPEND,
          markup: { convert: inertMarkdown, limit: 65_000 },
          args: ({ place, text }) => ({ docId: place.parent, pageIdOrName: place.id, content: text }),
        },
      ],
    },
  },
};

/** A page's link is `/d/Title_d<doc id>/Title_su<short id>`. */
function pageRef(link: string): string | undefined {
  const [, doc, page] = /^\/d\/[^/_]*_d([\w-]+)\/[^/_]*_(su[\w-]+)/.exec(linkTo(link, "coda.io")?.pathname ?? "") ?? [];
  return doc && `${doc}/${page}`;
}

function pagesOf(reader: Reader, doc: Place): Promise<Place[]> {
  return allPages(async (nextPageToken) => {
    const { data } = await reader.cached(PAGES, { docId: doc.id, nextPageToken });
    const found = places(rows(data), (row) => ({
      aliases: ["/", " / "].map((between) => doc.name + between + field(row, "name")),
      text: `${doc.name}/${field(row, "name")}`,
      within: [doc.name, field(row, "parent.name") ?? []].flat(),
      parent: doc.id,
    }));
    return { found, next: field(data, "nextPageToken") };
  });
}
