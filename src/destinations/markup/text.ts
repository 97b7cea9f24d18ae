import { inertText } from "./inert.ts";
import { type Block, type Inline, parseMarkdown, type Style } from "./tree.ts";

interface Dialect {
  escape(text: string): string;
  marks: Record<Style, string>;
  fence: string;
  link(label: string, href: string): string;
}

const PLAIN: Dialect = {
  escape: (text) => text,
  // Struck-out text would say the opposite without its marks.
  marks: { strong: "", em: "", strike: "~~" },
  fence: "",
  link: (label, href) =>
    label === "" || href === `mailto:${label}` || label === href ? label || href : `${label} (${href})`,
};

const MRKDWN: Dialect = {
  escape: escapeAngles,
  marks: { strong: "*", em: "_", strike: "~" },
  fence: "```",
  link: (label, href) => (label === "" || label === href ? `<${href}>` : `<${href}|${label.replaceAll("\n", " ")}>`),
};

export function toPlainText(markdown: string): string {
  return inertText(renderBlocks(parseMarkdown(markdown), PLAIN, "\n\n"));
}

/** Slack's own markup. */
export function toMrkdwn(markdown: string): string {
  return inertText(renderBlocks(parseMarkdown(markdown), MRKDWN, "\n\n"));
}

export function escapeAngles(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export function unescapeAngles(text: string): string {
  return text.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");
}

function renderBlocks(blocks: Block[], dialect: Dialect, gap: string): string {
  return blocks.map((block) => renderBlock(block, dialect)).join(gap);
}

function renderBlock(block: Block, dialect: Dialect): string {
  switch (block.type) {
    case "paragraph":
      return renderInlines(block.children, dialect);
    case "heading":
      return renderInlines([{ type: "strong", children: block.children }], dialect);
    case "code":
      return [dialect.fence, dialect.escape(block.text), dialect.fence].filter(Boolean).join("\n");
    case "quote":
      return `> ${renderBlocks(block.children, dialect, "\n\n").replaceAll("\n", "\n> ")}`;
    case "list":
      return block.items
        .map(({ number, children }) => {
          const text = renderBlocks(children, dialect, "\n").replaceAll("\n", "\n    ");
          return `${number === undefined ? "•" : `${number}.`} ${text}`;
        })
        .join("\n");
    case "rule":
      return "---";
  }
}

function renderInlines(inlines: Inline[], dialect: Dialect): string {
  return inlines.map((inline) => renderInline(inline, dialect)).join("");
}

function renderInline(inline: Inline, dialect: Dialect): string {
  switch (inline.type) {
    case "text":
      return dialect.escape(inline.text);
    case "code":
      return `\`${dialect.escape(inline.text)}\``;
    case "break":
      return "\n";
    case "link":
      return dialect.link(renderInlines(inline.children, dialect), dialect.escape(inline.href));
    default:
      return dialect.marks[inline.type] + renderInlines(inline.children, dialect) + dialect.marks[inline.type];
  }
}
