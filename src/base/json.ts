const DEEPEST = 1000;
const MOST_VALUES = 2_000_000;

/**
 * Why the JSON value that this text starts with is too much to parse, if it is. A few megabytes of brackets
 * or commas cost `JSON.parse` gigabytes and many seconds, so they are counted first.
 */
export function jsonExcess(text: string): string | undefined {
  if (text.length <= DEEPEST) return undefined;
  let depth = 0;
  let values = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const mark = text[at];
    if (mark === '"') inString = !inString;
    else if (inString) {
      // No string holds a line break, so parsing would stop here too.
      if (mark === "\n") break;
      if (mark === "\\") at++;
    } else if (mark === "]" || mark === "}") {
      if (--depth <= 0) break;
    } else if (mark === "[" || mark === "{" || mark === ",") {
      if (mark !== "," && ++depth > DEEPEST) return `is nested more than ${DEEPEST} deep`;
      if (++values > MOST_VALUES) return `holds more than ${MOST_VALUES} values`;
    }
  }
  return undefined;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
