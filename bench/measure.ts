/** One measure beside its baseline. It is met when `ours / theirs` is at most `target`. */
export interface Row {
  measure: string;
  baseline: string;
  unit: string;
  ours: number;
  theirs: number;
  target: number;
}

/** Takes one measurement. */
export type Sample = () => Promise<number>;

/** Milliseconds that the work took. */
export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/**
 * The median of each side. They take turns, and turns at going first, so that a busy machine slows both alike.
 * The first `warmUps` rounds are not counted.
 */
export async function sideBySide(
  sides: { ours: Sample; theirs: Sample },
  rounds: number,
  warmUps = 1,
): Promise<{ ours: number; theirs: number }> {
  const samples: Record<keyof typeof sides, number[]> = { ours: [], theirs: [] };
  for (let round = -warmUps; round < rounds; round++)
    for (const side of round % 2 === 0 ? (["ours", "theirs"] as const) : (["theirs", "ours"] as const)) {
      const value = await sides[side]();
      if (round >= 0) samples[side].push(value);
    }
  return { ours: median(samples.ours), theirs: median(samples.theirs) };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

export function rowText({ measure, baseline, unit, ours, theirs, target }: Row): string {
  const figure = (value: number): string => `${value >= 100 ? Math.round(value) : value.toPrecision(3)} ${unit}`;
  const verdict = ours / theirs <= target ? "met" : "MISSED";
  return `${measure}: ${figure(ours)}; ${baseline}: ${figure(theirs)}; ${(ours / theirs).toFixed(2)}×, target ${target}×, ${verdict}`;
}
