import { toMrkdwn, unescapeAngles } from "../markup/text.ts";
import { COMPANY_WIDE, SHARED } from "../routing.ts";
import { allPages, at, entries, field, places, rows } from "../rows.ts";
import { reads, writes } from "../shapes.ts";
import type { Adapter, Place, Reader, Shape, Step } from "../types.ts";
import { channelName, SLACK_LIMIT, slackChannels, slackLink } from "./slack.ts";

const POST = writes("slack_post_message", "channel_id", "text");
const CHANNELS = reads("slack_list_channels");
const USERS = reads("slack_get_users");
const HISTORY = reads("slack_get_channel_history", "channel_id");

const channels: Step<string, Place[]> = {
  tool: CHANNELS,
  run: async (reader) =>
    places(await listAll(reader, CHANNELS, "channels"), (row) => ({
      name: `#${field(row, "name")}`,
      text: field(row, "purpose.value", "topic.value"),
      manual: audience(row),
    })),
};

/** `@modelcontextprotocol/server-slack` */
export const slackReference: Adapter = {
  vendor: "Slack",
  signs: [POST, HISTORY],
  services: {
    chat: {
      ...slackChannels(channels),
      search: channels,
      listsAll: true,
      takesNames: channelName,
      history: {
        tool: HISTORY,
        run: async (reader, { id }) => {
          const { data } = await reader.read(HISTORY, { channel_id: id, limit: 20 });
          return entries(rows(data, "messages"), (row) => ({
            id: field(row, "ts"),
            text: unescapeAngles(field(row, "text") ?? ""),
          }));
        },
      },
      writers: [
        {
          mode: "post",
          tool: POST,
          markup: { convert: toMrkdwn, limit: SLACK_LIMIT },
          args: ({ place, text }) => ({ channel_id: place.id, text }),
          link: slackLink,
        },
      ],
    },
    user: {
      search: {
        tool: USERS,
        run: async (reader) =>
          places(await listAll(reader, USERS, "members"), (row) => ({
            name: field(row, "real_name", "profile.real_name", "name"),
            text: ["name", "profile.email", "profile.title"].flatMap((path) => field(row, path) ?? []).join(", "),
          })),
      },
      listsAll: true,
      writers: [],
    },
  },
};

function listAll(reader: Reader, tool: Shape<"read">, key: string): Promise<unknown[]> {
  return allPages(async (cursor) => {
    const { data } = await reader.cached(tool, { limit: 200, cursor });
    const found = rows(data, key).filter((row) => at(row, "is_archived") !== true && at(row, "deleted") !== true);
    return { found, next: field(data, "response_metadata.next_cursor") };
  });
}

function audience(channel: unknown): string | undefined {
  const is = (flag: string): boolean => at(channel, flag) === true;
  if (is("is_ext_shared") || is("is_pending_ext_shared") || (is("is_shared") && !is("is_org_shared"))) return SHARED;
  return ["is_general", "is_org_default", "is_org_mandatory", "is_global_shared"].some(is) ? COMPANY_WIDE : undefined;
}
