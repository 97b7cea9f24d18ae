import { fold, linkTo } from "../names.ts";
import type { Place, Service, Step } from "../types.ts";

/** Slack splits a longer message into several. */
export const SLACK_LIMIT = 4000;

/** What the three Slack servers share: how a channel is named by id or link. */
export function slackChannels(list: Step<string, Place[]>): Pick<Service, "refer" | "open" | "assume"> {
  // A private channel or a person is not in the list, yet the user may well be able to post there.
  const assume = (id: string): Place => ({
    id,
    name: id,
    manual: "is not a listed channel, and its readers are unknown",
  });
  return {
    refer: (target) =>
      /^([CGDUW](?=[A-Z]*\d)[A-Z\d]{6,14})$/.exec(target)?.[1] ??
      /^\/archives\/([A-Z\d]+)\/?$/.exec(linkTo(target, "slack.com")?.pathname ?? "")?.[1],
    open: {
      tool: list.tool,
      run: async (reader, id) => [(await list.run(reader, "")).find((place) => place.id === id) ?? assume(id)],
    },
    assume,
  };
}

export function channelName(name: string): string {
  return `#${fold(name)}`;
}

export function slackLink({ id }: Place, ts: string | undefined): string | undefined {
  if (id.startsWith("#")) return undefined;
  return `https://slack.com/archives/${id}${ts ? `/p${ts.replace(".", "")}` : ""}`;
}
