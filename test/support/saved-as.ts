const utf16be = (text) => Buffer.from(text, "utf16le").swap16();
const WINDOWS = { "—": "\x97", "–": "\x96", "’": "\x92", "‘": "\x91", "“": "\x93", "”": "\x94", "…": "\x85" };

/** The ways in which editors write the same text to disk. */
export const savedAs = {
  "UTF-8 with a BOM": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => utf16be(`\ufeff${text}`),
  "UTF-16LE with no BOM": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE with no BOM": utf16be,
  "Windows-1252": (text) => Buffer.from([...text].map((mark) => WINDOWS[mark] ?? mark).join(""), "latin1"),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
};
