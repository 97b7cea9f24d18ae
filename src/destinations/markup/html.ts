import { inertText } from "./inert.ts";
import { escapeAngles, unescapeAngles } from "./text.ts";
import { type Block, type Inline, parseMarkdown } from "./tree.ts";

const TAGS = { strong: "strong", em: "em", strike: "s" };

/** Only tags of our own making: whatever looks like HTML in the body is escaped. */
export function toHtml(markdown: string): string {
  return renderBlocks(parseMarkdown(markdown));
}

/** The words of a vendor's HTML, for reading only. */
export function htmlText(html: string): string {
  const text = html
    .replace(/<(\/(p|li|h\d|div|tr)|br)\b[^<>]*>/gi, "\n")
    .replace(/<[^<>]*>/g, "")
    .replaceAll("&nbsp;", " ")
    .replaceAll("&quot;", '"')
    .replaceAll("&#39;", "'");
  return unescapeAngles(text).trim();
}

function renderBlocks(blocks: Block[]): string {
  return blocks.map(renderBlock).join("");
}

function renderBlock(block: Block): string {
  switch (block.type) {
    case "paragraph":
      return `<p>${renderInlines(block.children)}</p>`;
    case "heading":
      return `<h${block.level}>${renderInlines(block.children)}</h${block.level}>`;
    case "code":
      return `<pre><code>${escapeAngles(block.text)}</code></pre>`;
    case "quote":
      return `<blockquote>${renderBlocks(block.children)}</blockquote>`;
    case "list": {
      const items = block.items.map((item) => `<li>${renderBlocks(item.children)}</li>`).join("");
      const start = block.items[0]?.number;
      return start === undefined ? `<ul>${items}</ul>` : `<ol start="${start}">${items}</ol>`;
    }
    case "rule":
      return "<hr>";
  }
}

function renderInlines(inlines: Inline[]): string {
  return inlines.map(renderInline).join("");
}

function renderInline(inline: Inline): string {
  switch (inline.type) {
    case "text":
      return escapeAngles(inertText(inline.text));
    case "code":
      return `<code>${escapeAngles(inline.text)}</code>`;
    case "break":
      return "<br>";
    case "link": {
      const href = escapeAngles(inline.href).replaceAll('"', "&quot;");
      return `<a href="${href}">${renderInlines(inline.children) || href}</a>`;
    }
    default:
      return `<${TAGS[inline.type]}>${renderInlines(inline.children)}</${TAGS[inline.type]}>`;
  }
}
