import { parse } from "csv-parse/sync";
import { VendorError } from "../answer.ts";
import { escapeAngles, toPlainText, unescapeAngles } from "../markup/text.ts";
import { allPages, entries, field, places } from "../rows.ts";
import { lists, reads, writes } from "../shapes.ts";
import type { Adapter, Answer, Place, Step } from "../types.ts";
import { channelName, SLACK_LIMIT, slackChannels, slackLink } from "./slack.ts";

const POST = writes("conversations_add_message", "channel_id", "content_type");
const CHANNELS = reads("channels_list", "channel_types");
const USERS = reads("users_search", "query");
const HISTORY = reads("conversations_history", "channel_id");

const channels: Step<string, Place[]> = {
  tool: CHANNELS,
  run: (reader) =>
    allPages(async (cursor) => {
      const args = { channel_types: "public_channel,private_channel", limit: 999, cursor };
      const list = table(await reader.cached(CHANNELS, args));
      const found = places(list, (row) => ({
        id: field(row, "ID"),
        name: field(row, "Name"),
        text: field(row, "Purpose", "Topic"),
      }));
      return { found, next: field(list.at(-1), "Cursor") };
    }),
};

/** `slack-mcp-server` */
export const slackKorotovsky: Adapter = {
  vendor: "Slack",
  signs: [POST, CHANNELS],
  noWriterFix: "Set SLACK_MCP_ADD_MESSAGE_TOOL=true in its environment",
  services: {
    chat: {
      ...slackChannels(channels),
      search: channels,
      listsAll: true,
      takesNames: channelName,
      history: {
        tool: HISTORY,
        run: async (reader, { id }) =>
          entries(table(await reader.read(HISTORY, { channel_id: id, limit: "20" })), (row) => ({
            id: field(row, "MsgID"),
            author: field(row, "RealName", "UserName"),
            text: unescapeAngles(field(row, "Text") ?? ""),
          })),
      },
      writers: [
        {
          mode: "post",
          tool: POST,
          // Its Markdown mode drops line breaks and links.
          markup: { convert: (markdown) => escapeAngles(toPlainText(markdown)), limit: SLACK_LIMIT },
          args: ({ reader, place, text }) => ({
            channel_id: place.id,
            content_type: "text/plain",
            [lists(reader.find(POST), "text") ? "text" : "payload"]: text,
          }),
          confirmation: /^MsgID,/,
          link: slackLink,
        },
      ],
    },
    user: {
      search: {
        tool: USERS,
        run: async (reader, query) =>
          places(table(await reader.read(USERS, { query, limit: 11 })), (row) => ({
            id: field(row, "UserID"),
            name: field(row, "RealName", "UserName"),
            text: field(row, "Email", "Title"),
          })),
      },
      writers: [],
    },
  },
};

function table({ text }: Answer): unknown[] {
  try {
    return parse(text, { columns: true, relax_column_count: true, relax_quotes: true, skip_empty_lines: true });
  } catch {
    throw new VendorError("a list that is not valid CSV");
  }
}
