import { UsageError } from "../base/errors.ts";

/** Splits a command into words as a shell would, with quotes and backslashes. Nothing is expanded or run. */
export function splitCommand(line: string): { command: string; args: string[] } {
  const words: string[] = [];
  let word: string | undefined;
  let quote: string | undefined;
  for (let at = 0; at < line.length; at++) {
    const mark = line.charAt(at);
    const escapes =
      mark === "\\" && at + 1 < line.length && (!quote || (quote === '"' && /["\\$`]/.test(line.charAt(at + 1))));
    if (!quote && /\s/.test(mark)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (mark === quote || (!quote && (mark === '"' || mark === "'"))) {
      quote = quote ? undefined : mark;
      word ??= "";
    } else word = (word ?? "") + (escapes ? line.charAt(++at) : mark);
  }
  if (quote) throw new UsageError(`The command has a ${quote} that is never closed.`);
  const [command, ...args] = word === undefined ? words : [...words, word];
  if (!command) throw new UsageError("The command is empty.");
  return { command, args };
}
