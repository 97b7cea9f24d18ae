import { inertMarkdown } from "../markup/inert.ts";
import { unescapeAngles } from "../markup/text.ts";
import { SHARED } from "../routing.ts";
import { allPages, field, places, rows } from "../rows.ts";
import { lists, reads, writes } from "../shapes.ts";
import type { Adapter, Answer, Args, Entry, Place, Reader, Shape, Step } from "../types.ts";
import { slackChannels, slackLink } from "./slack.ts";

const POST = writes("slack_send_message", "channel_id", "message");
const SEARCH = reads("slack_search_channels");
const JOINED = reads("slack_list_user_channels");
const USERS = reads("slack_search_users");
const HISTORY = reads("slack_read_channel", "channel_id");

const TYPES = "public_channel,private_channel";
const MOST_SEARCH_PAGES = 5;

const channels: Step<string, Place[]> = {
  tool: SEARCH,
  run: (reader, query) => {
    if (query === "" && !reader.find(JOINED)) return Promise.resolve([]);
    let page = 0;
    return allPages(async (cursor) => {
      const answer = await (query === ""
        ? reader.cached(JOINED, { types: TYPES, exclude_archived: true, cursor })
        : reader.cached(SEARCH, { ...searchFor(reader, SEARCH, query), channel_types: TYPES, cursor }));
      const next = /cursor:? `?([\w=+/-]{4,})/.exec(field(answer.data, "pagination_info") ?? "")?.[1];
      return { found: channelsIn(answer), next: ++page < MOST_SEARCH_PAGES ? next : undefined };
    });
  },
};

/** mcp.slack.com, and the claude.ai connector. Both answer in prose, wrapped in JSON. */
export const slackHosted: Adapter = {
  vendor: "Slack",
  signs: [POST, HISTORY],
  services: {
    chat: {
      ...slackChannels(channels),
      search: channels,
      history: {
        tool: HISTORY,
        run: async (reader, { id }) => messagesIn(await reader.read(HISTORY, { channel_id: id, limit: 20 })),
      },
      writers: [
        {
          mode: "post",
          tool: POST,
          markup: { convert: inertMarkdown, limit: 5000 },
          args: ({ place, text }) => ({ channel_id: place.id, message: text }),
          link: slackLink,
        },
      ],
    },
    user: {
      search: {
        tool: USERS,
        run: async (reader, query) => usersIn(await reader.read(USERS, searchFor(reader, USERS, query))),
      },
      writers: [],
    },
  },
};

function searchFor(reader: Reader, tool: Shape, query: string): Args {
  const words = lists(reader.find(tool), "keywords") && { keywords: query.split(" "), natural_language_query: query };
  return { query, ...words, limit: 20, response_format: "detailed" };
}

function resultsIn({ text, data }: Answer): string[] {
  return (field(data, "results", "result") ?? text).split(/^(?=### |\d+\. )/m);
}

// A name and an id are taken only from the server's own labels: a channel's purpose may mention other channels.
function channelsIn(answer: Answer): Place[] {
  const listed = places(rows(answer.data, "channels"), (row) => ({
    name: `#${field(row, "name")?.replace(/^#/, "")}`,
  }));
  const described = resultsIn(answer).flatMap((block): Place[] => {
    const name = (/^(?:### |\d+\. )#([^\s(]+)/.exec(block) ?? /^Name: #?(\S+)/m.exec(block))?.[1];
    const id = (/^\d+\. #\S+ \((?:ID: )?([CG][A-Z\d]+)\)/.exec(block) ??
      /^[-* ]{0,4}(?:Channel )?ID:[* ]{1,3}([CG][A-Z\d]+)/m.exec(block) ??
      /^Permalink: \S{0,200}\/archives\/([CG][A-Z\d]+)/m.exec(block))?.[1];
    if (!name || !id || /^(Is |- \*\*)Archived:[* ]{1,3}(true|yes)/im.test(block)) return [];
    const isShared = /^[-* ]{0,4}[\w ]{0,20}(shared|connect):[* ]{1,3}(true|yes)/im.test(block);
    const text = /^[-* ]{0,4}(?:Purpose|Topic):[* ]{1,3}(.+)/m.exec(block)?.[1];
    return [{ id, name: `#${name}`, text, manual: isShared ? SHARED : undefined }];
  });
  return [...listed, ...described];
}

function usersIn(answer: Answer): Place[] {
  return resultsIn(answer).flatMap((block) => {
    const label = (name: string): string | undefined => new RegExp(`^${name}: (.+)`, "m").exec(block)?.[1];
    const [id, name] = [label("User ID"), label("Name")];
    return id && name ? [{ id, name, text: [label("Email"), label("Title")].filter(Boolean).join(", ") }] : [];
  });
}

function messagesIn({ text, data }: Answer): Entry[] {
  return (field(data, "messages") ?? text).split(/^=== Message from /m).flatMap((block) => {
    const [from = "", stamp = "", ...lines] = block.split("\n");
    if (!stamp.startsWith("Message TS: ")) return [];
    const said = lines.filter((line) => !/^(Reactions|Files|Thread): /.test(line)).join("\n");
    // Slack signs what an app sends in the user's name.
    const body = unescapeAngles(said.replace(/\*Sent using\* <@[^<>]{1,80}>/, "")).trim();
    return [{ id: stamp.slice("Message TS: ".length).trim(), author: from.split(/ [<(=]/, 1)[0], text: body }];
  });
}
