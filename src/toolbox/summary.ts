import { oneLine } from "../base/terminal-text.ts";

const LONGEST = 160;

/** The first sentence of a description, safe to print. */
export function summaryOf({
  description,
  title,
}: {
  description?: string | undefined;
  title?: string | undefined;
}): string {
  const text = oneLine((description || title || "").slice(0, 4 * LONGEST));
  const sentence = text.split(/(?<=\w\w[.!?]) (?=\p{Lu})/u, 1)[0] ?? "";
  return sentence.length > LONGEST ? `${sentence.slice(0, LONGEST - 1)}…` : sentence;
}
