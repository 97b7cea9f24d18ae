import { matchesInCode } from "./tree.ts";

/** A zero-width space. It breaks a mention for the vendor and changes nothing for the reader. */
const GAP = "\u200b";

// Each pattern matches the text after which the gap goes. Addresses and links such as /@name are left whole.
const AT = String.raw`@(?<![a-z\d]@)(?<!https?:\/\/[\w./?&%#+~=-]{1,200}[/=]@)(?=[^\s${GAP}])`;
const BROADCAST = String.raw`@(?=(?:everyone|here|channel)(?![a-z\d]))`;
const TOKEN = String.raw`<(?=[!@#]|mention-)|\[(?=~)|@(?=\[)`;
const TAG = String.raw`<(?![\s\d=<${GAP}-]|$|https?:\/\/[^\s|<>]{1,2000}>)`;
const ENTITY = "&(?:#0{0,9}6[04]|#x0{0,9}(?:40|3c)|commat|lt);";
const ODD_LINK = String.raw`\](?=\((?!<?https?:\/\/|mailto:))`;
const LINK_DEFINITION = String.raw`\](?=:\s{0,9}[^\s\]]{1,2000}(?: {0,9}$| {1,9}["'(]))`;
// An image would make every reader's client fetch its address, and would hide its label.
const IMAGE = String.raw`!(?=\[)`;

const ALWAYS = new RegExp(`${BROADCAST}|${TOKEN}`, "gi");
const IN_TEXT = new RegExp(`${AT}|${BROADCAST}`, "gi");
const IN_MARKDOWN = [AT, TAG, ENTITY, ODD_LINK, LINK_DEFINITION, IMAGE].join("|");

/** For text that the vendor does not read as Markdown. */
export function inertText(text: string): string {
  return text.replace(IN_TEXT, `$&${GAP}`).replace(ALWAYS, `$&${GAP}`);
}

/**
 * The same Markdown, in which nothing notifies anyone and nothing is swallowed as HTML.
 * Code stays fit to copy, unless it holds a broadcast or a chat token: those fire even there.
 */
export function inertMarkdown(markdown: string, vendorsOwn?: RegExp): string {
  const risky = new RegExp(vendorsOwn ? `${IN_MARKDOWN}|${vendorsOwn.source}` : IN_MARKDOWN, "gim");
  // The parser gives no positions, so each spot is numbered, and the numbers that turn up inside code are spared.
  const numbered = markdown.replaceAll("\ue000", "\ue001").replace(risky, (spot, at) => `${spot}\ue000${at}\ue001`);
  const inCode = matchesInCode(numbered, /(?<=\ue000)\d+/g);
  return markdown
    .replace(risky, (spot, at) => (inCode.has(String(at)) ? spot : spot + GAP))
    .replace(ALWAYS, `$&${GAP}`);
}
