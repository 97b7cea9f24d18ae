import { LiaisonError } from "../base/errors.ts";

/** The form in which `getSum`, `get-sum` and `get_sum` are the same name. */
export function fold(name: string): string {
  return name.toLowerCase().replace(/[-_\s.:]/g, "");
}

type Kind = "server" | "tool" | "toolbox";

/** The known name that is meant, in any spelling. A near miss is only ever suggested. */
export function resolveName(wanted: string, known: readonly string[], kind: Kind): string {
  const found = matchName(wanted, known);
  if (found === undefined) throw unknownName(wanted, known, kind);
  return found;
}

export function unknownName(wanted: string, known: readonly string[], kind: Kind, owner?: string): LiaisonError {
  const near = nearNames(wanted, known);
  const shown = known.slice(0, 20).join(", ") + (known.length > 20 ? ` and ${known.length - 20} more` : "");
  const next = near.length > 0 ? didYouMean(near) : known.length > 0 ? `There are: ${shown}.` : "There are none.";
  const subject = owner === undefined ? kind : `${kind} of ${owner}`;
  return new LiaisonError(`unknown-${kind}`, `No ${subject} is named "${wanted.slice(0, 200)}". ${next}`);
}

/** The exact name, or else the only one that differs in spelling alone. */
export function matchName(wanted: string, known: readonly string[]): string | undefined {
  if (known.includes(wanted)) return wanted;
  const folded = fold(wanted);
  const same = known.filter((name) => fold(name) === folded);
  return same.length === 1 ? same[0] : undefined;
}

/** Up to three names that `wanted` may be a typo or a part of, the nearest first. */
export function nearNames(wanted: string, known: readonly string[]): string[] {
  const folded = fold(wanted);
  const tolerance = Math.max(1, Math.floor(folded.length / 3));
  return known
    .map((name) => ({ name, far: distance(folded, fold(name)) }))
    .filter(({ name, far }) => far <= tolerance || (folded.length > 2 && fold(name).includes(folded)))
    .sort((a, b) => a.far - b.far)
    .slice(0, 3)
    .map(({ name }) => name);
}

export function didYouMean(names: readonly string[]): string {
  return `Did you mean ${names.join(" or ")}?`;
}

/** The words of a name or a sentence, with camelCase split too. */
export function wordsOf(text: string): string[] {
  return text.replace(/(\p{Ll}|\d)(\p{Lu})/gu, "$1 $2").match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Whether the text fits a pattern in which `*` stands for anything. */
export function fitsPattern(text: string, pattern: string): boolean {
  const [first = "", ...parts] = pattern.split("*");
  const last = parts.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const part of parts) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return text.length - at >= last.length && text.endsWith(last);
}

const LONGEST_COMPARED = 128;

/** Edits between two names, where swapping neighbours counts as one. */
function distance(a: string, b: string): number {
  if (a.length > LONGEST_COMPARED || b.length > LONGEST_COMPARED) return Number.POSITIVE_INFINITY;
  const width = b.length + 1;
  const table = new Uint8Array((a.length + 1) * width);
  const at = (i: number, j: number): number => table[i * width + j] ?? 0;
  for (let i = 0; i <= a.length; i++)
    for (let j = 0; j <= b.length; j++) {
      let best = Math.max(i, j);
      if (i > 0 && j > 0)
        best = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) best = Math.min(best, at(i - 2, j - 2) + 1);
      table[i * width + j] = best;
    }
  return at(a.length, b.length);
}
