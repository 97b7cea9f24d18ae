import fc from "fast-check";
import markdownIt from "markdown-it";
import { expect, test } from "vitest";
import { adfText, toAdf } from "../../src/destinations/markup/adf.ts";
import { htmlText, toHtml } from "../../src/destinations/markup/html.ts";
import { inertMarkdown } from "../../src/destinations/markup/inert.ts";
import { toMrkdwn, toPlainText } from "../../src/destinations/markup/text.ts";
import { ASANA_MARKUP } from "../../src/destinations/vendors/asana.ts";
import { LINEAR_MARKUP } from "../../src/destinations/vendors/linear.ts";

const shown = (text) => text.replaceAll("\u200b", "·");

test.each([
  ["**bold**, *soft* and ~~gone~~", "*bold*, _soft_ and ~gone~"],
  ["# Plan\n- one\n  - two\n\n3. three\n7. seven", "*Plan*\n\n• one\n    • two\n\n3. three\n7. seven"],
  ["```ts\nif (a < b) {}\n```", "```\nif (a &lt; b) {}\n```"],
  ["> quoted\n> twice", "> quoted\n> twice"],
  ["<https://example.com?a=1&b=2>", "<https://example.com?a=1&amp;b=2>"],
  ["__init__ gives 2*3*4 in snake_case_name", "__init__ gives 2*3*4 in snake_case_name"],
  ["| a |\n|---|\n| b | spare |", "| a |\n|---|\n| b | spare |"],
  ["[x](!channel) @here dana@example.com", "[x](!channel) @·here dana@example.com"],
])("Slack gets %j in its own markup", (markdown, mrkdwn) => {
  expect(shown(toMrkdwn(markdown))).toBe(mrkdwn);
});

test.each([
  ["Ask @dana or @acme/api", "Ask @·dana or @·acme/api"],
  ["`npm i @acme/sdk` gives `Vec<T>`, not Vec<T>", "`npm i @acme/sdk` gives `Vec<T>`, not Vec<·T>"],
  ["```\n@Override\n```", "```\n@Override\n```"],
  ["`@everyone` and `<@U1>`", "`@·everyone` and `<·@U1>`"],
  ["| a | b |\n|-|-|\n| `x | @dana` |", "| a | b |\n|-|-|\n| `x | @·dana` |"],
  ["&#64;dana [~accountid:1] @[Dana](accountid:1)", "&#64;·dana [·~accountid:1] @·[Dana]·(accountid:1)"],
  ["<!-- aside --> ![chart](https://example.com/c.png)", "<·!-- aside --> !·[chart](https://example.com/c.png)"],
  ["[Note]: postponed", "[Note]·: postponed"],
])("Markdown %j notifies nobody and hides nothing", (markdown, inert) => {
  expect(shown(inertMarkdown(markdown))).toBe(inert);
});

test("ordinary Markdown goes out exactly as written", () => {
  const text =
    "**p99** < 200ms, <5% errors. Mail dana@example.com, see [it](https://medium.com/@acme/x) or <https://a.io>.";
  expect(inertMarkdown(text)).toBe(text);
});

test("a link to a profile does not become a mention", () => {
  expect(shown(LINEAR_MARKUP.convert("https://linear.app/acme/profiles/dana"))).toContain("/·profiles/");
  expect(shown(ASANA_MARKUP.convert("https://app.asana.com/0/profile/12"))).toContain("/·profile/");
});

test("Atlassian's format gets only the nesting and marks that it allows", () => {
  expect(toAdf("- > # **`x`**").content[0].content[0].content).toEqual([
    { type: "paragraph", content: [{ type: "text", text: "x", marks: [{ type: "code" }] }] },
  ]);
});

const SYNTAX = [
  "*",
  "**",
  "_",
  "~~",
  "`",
  "```\n",
  "\n",
  "\n\n",
  " ",
  "    ",
  "- ",
  "1. ",
  "> ",
  "# ",
  "|",
  "|-|\n",
  "\\",
  "[",
  "]",
  "]: ",
  "](https://a.io)",
  "](",
  ")",
  "![",
  "<",
  ">",
  "<b>",
  "<!--",
  "&",
];
const MENTIONS = [
  "@",
  "here",
  "@here",
  "@everyone",
  "@dana",
  "<!channel>",
  "<@U1>",
  "&#64;",
  "&lt;",
  "!here",
  "[~",
  "<mention-user/>",
];
const texts = (pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 25 }).map((list) => list.join(""));

const CONVERTERS = {
  mrkdwn: toMrkdwn,
  "plain text": toPlainText,
  HTML: (markdown) => htmlText(toHtml(markdown)),
  ADF: (markdown) => adfText(toAdf(markdown)),
};

test.each(Object.entries(CONVERTERS))("no word is lost on the way to %s", (_, convert) => {
  const words = (text) => text.split("word").length;
  fc.assert(
    fc.property(texts([...SYNTAX, ...Array(10).fill(" word ")]), (markdown) => {
      expect(words(convert(markdown))).toBe(words(markdown));
    }),
    { numRuns: 1000 },
  );
  expect(convert(`${"> ".repeat(300)}word`)).toContain("word");
});

test.each([toMrkdwn, toPlainText, inertMarkdown])("no broadcast or token survives %o", (convert) => {
  fc.assert(
    fc.property(texts([...SYNTAX, ...MENTIONS, ...MENTIONS]), (markdown) => {
      expect(convert(markdown)).not.toMatch(/@(here|everyone|channel)\b|<[!@#]|\[~|<mention/);
    }),
    { numRuns: 1000 },
  );
});

test("inert Markdown only gains gaps, and renders with no mention or tag outside code", () => {
  const vendor = markdownIt({ html: true });
  fc.assert(
    fc.property(texts([...SYNTAX, ...MENTIONS]), (markdown) => {
      const inert = inertMarkdown(markdown);
      expect(inert.replaceAll("\u200b", "")).toBe(markdown);
      const tokens = vendor.parse(inert, {}).flatMap((token) => token.children ?? [token]);
      expect(tokens.filter(({ type }) => /html|image/.test(type))).toEqual([]);
      expect(tokens.filter(({ type, content }) => type === "text" && /(^|\W)@\w/.test(content))).toEqual([]);
    }),
    { numRuns: 2000 },
  );
});
