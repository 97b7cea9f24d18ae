/** The word that `written` is most likely a slip for: a typo or two, or a swapped pair of letters. */
export function nearest<Word extends string>(written: string, words: readonly Word[]): Word | undefined {
  let best: Word | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const word of words) {
    const allowed = Math.max(word.length, written.length) > 6 ? 2 : 1;
    if (Math.abs(word.length - written.length) > allowed) continue;
    const slips = distance(written, word);
    if (slips <= allowed && slips < least) [best, least] = [word, slips];
  }
  return best;
}

function distance(a: string, b: string): number {
  const rows: number[][] = [];
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Number.POSITIVE_INFINITY;
  for (let i = 0; i <= a.length; i++) {
    const row: number[] = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : i + j;
      row.push(
        Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1), swapped),
      );
    }
  }
  return at(a.length, b.length);
}
