import { expect, test } from "vitest";
import * as z from "zod";
import { LiaisonError } from "../../src/base/errors.ts";
import { LookUp } from "../../src/destinations/look-up-request.ts";
import { changed, HOSTED } from "./hosted-servers.ts";
import { down, isError, standIn, tool } from "./stand-in.ts";

const many = (make) => Array.from({ length: 500 }, (_, index) => make(index));
const long = "word \u001b[2J".repeat(5000);

test("the request costs the model little", () => {
  expect(JSON.stringify(z.toJSONSchema(LookUp)).length).toBeLessThan(400);
});

test.each([
  ["tickets", 4000],
  ["ticket", 7000],
])("a look-up of %s stays short, and says that there is more", async (what, most) => {
  const linear = changed(HOSTED.linear, {
    list_issues: { issues: many((index) => ({ id: `API-${index}`, title: long, description: long })) },
    get_issue: { id: "API-1", title: long, description: long },
    list_comments: many((id) => ({ id, body: long })),
  });
  const result = await standIn({ linear }).lookUp({ what, query: what === "ticket" ? "API-1" : "word" });
  expect(result.more).toBe(true);
  expect(JSON.stringify(result).length).toBeLessThan(most);
  expect(JSON.stringify(result)).not.toContain("u001b");
});

test("a search covers every tracker, and names one that is down", async () => {
  const result = await standIn({ a: HOSTED.linear, b: HOSTED.rovo2, github: down }).lookUp({
    what: "tickets",
    query: "x",
  });
  expect(result).toMatchObject({
    items: [{ server: "a" }, { server: "b" }],
    more: false,
    note: expect.stringContaining("did not start"),
  });
});

test.each([
  [{}, { what: "docs", query: "x" }, /No MCP server can look up a page in Notion/],
  [{ linear: HOSTED.linear }, { what: "ticket", query: "Retire v2" }, /Did you mean: Retire v1 \(API-412/],
  [{ linear: changed(HOSTED.linear, { list_issues: isError("401") }) }, { what: "tickets", query: "x" }, /Renew/],
  [{}, { what: "delete", query: "x" }, /channels, users/],
])("a look-up that cannot be answered says what to do (%#)", async (servers, request, reason) => {
  const error = await standIn(servers)
    .lookUp(request)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(LiaisonError);
  expect(error.message).toMatch(reason);
});

test("a tool off the allowlist is never called, however like a search it looks", async () => {
  const to = standIn({ linear: { ...HOSTED.linear, search: tool("query"), purge_list_issues: tool("query") } });
  await to.lookUp({ what: "tickets", query: "x" });
  expect(to.calls.map(({ name }) => name)).toEqual(["list_issues"]);
});

test("a survey names the servers, tools, channels and projects, and posts nothing", async () => {
  const context = '---\ndestinations:\n  - { kind: doc, tool: browser.note, args: { text: "{body}" } }\n---\n';
  const to = standIn({ "plugin:slack:slack": HOSTED.slack, linear: HOSTED.linear, browser: {}, broken: down }, context);
  expect(await to.survey()).toEqual({
    servers: [
      { server: "plugin:slack:slack", status: "recognised", vendors: ["Slack"] },
      { server: "linear", status: "recognised", vendors: ["Linear"] },
      { server: "browser", status: "unrecognised" },
      { server: "broken", status: "unreachable", reason: "It did not start. Check its command." },
    ],
    posts: {
      chat: ["mcp__plugin_slack_slack__slack_send_message"],
      ticket: ["mcp__linear__save_comment"],
      status: ["mcp__linear__save_status_update"],
      doc: ["browser.note"],
    },
    lookUps: {
      channels: ["mcp__plugin_slack_slack__slack_search_channels"],
      users: ["mcp__plugin_slack_slack__slack_search_users"],
      tickets: ["mcp__linear__list_issues"],
      projects: ["mcp__linear__list_projects"],
      docs: [],
      channel: ["mcp__plugin_slack_slack__slack_read_channel"],
      ticket: ["mcp__linear__get_issue"],
      page: [],
    },
    channels: [{ server: "plugin:slack:slack", vendor: "Slack", id: "C0ENGAPI1", name: "#eng-api" }],
    projects: [{ server: "linear", vendor: "Linear", id: "p1", name: "Checkout Redesign" }],
    problems: [expect.stringContaining("browser.note")],
  });
  expect(to.writes()).toEqual([]);
});
