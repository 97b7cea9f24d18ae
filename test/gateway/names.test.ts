import fc from "fast-check";
import { expect, test } from "vitest";
import { matchName, parseToolName, toolName } from "../../src/gateway/names.ts";

const servers = ["slack", "team", "team__eu", "my.server", "plugin:linear:linear"];

test.each([
  ["mcp__slack__post", { server: "slack", tool: "post" }],
  ["mcp__slack__a__b", { server: "slack", tool: "a__b" }],
  ["mcp__team__eu__post", { server: "team__eu", tool: "post" }],
  ["mcp__my_server__post", { server: "my.server", tool: "post" }],
  ["mcp__plugin_linear_linear__save_comment", { server: "plugin:linear:linear", tool: "save_comment" }],
  ["mcp__claude_ai_Google_Drive__search", { server: "claude_ai_Google_Drive", tool: "search" }],
  ["mcp__unknown__post", undefined],
  ["mcp__slack__", undefined],
  ["mcp__claude_ai_Slack", undefined],
  ["mcp__claude_ai_<Name>__tool", undefined],
  ["slack.post", undefined],
])("reads %s", (name, address) => {
  expect(parseToolName(name, servers)).toEqual(address);
});

test("spells a connector as Claude Code does", () => {
  expect(toolName("claude.ai Atlassian (Rovo)", "search")).toBe("mcp__claude_ai_Atlassian_Rovo__search");
});

test("does not guess between servers that Claude Code spells alike", () => {
  expect(matchName("a_b", ["a.b", "a:b"])).toBeUndefined();
  expect(parseToolName("mcp__a_b__post", ["a.b", "a:b"])).toBeUndefined();
  expect(parseToolName("mcp__a_b__post", ["a.b", "a_b"])).toEqual({ server: "a_b", tool: "post" });
});

test("reads back the name of any tool of any server", () => {
  fc.assert(
    fc.property(fc.string({ minLength: 1, unit: "grapheme" }), fc.stringMatching(/^[\w-]+$/), (server, tool) => {
      expect(parseToolName(toolName(server, tool), [server])).toEqual({ server, tool });
    }),
  );
});
