// Control characters other than newline and tab, and the marks that reorder text on screen.
const UNSAFE = /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069\u2028\u2029]/gu;

/** Outside text, made safe to print: whatever could drive the terminal shows as a replacement mark. */
export function printable(text: string): string {
  return text.replaceAll("\r\n", "\n").replace(UNSAFE, "\ufffd");
}

/** As `printable`, on a single line, so that the text cannot pose as a line of ours. */
export function oneLine(text: string): string {
  return printable(text.replace(/[\s\u0085]+/g, " ")).trim();
}
