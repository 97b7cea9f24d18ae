/** The features of one example that are not zero. */
export interface Sparse {
  places: Int32Array;
  values: Float32Array;
}

export interface Row extends Sparse {
  sign: 1 | -1;
}

const ROUNDS = 12;

/** A linear support vector machine with squared hinge loss, fitted by coordinate descent on its dual. */
export function fitSvm(rows: readonly Row[], size: number, cost: number, random: () => number): Float64Array {
  const weights = new Float64Array(size);
  const slack = 1 / (2 * cost);
  const duals = rows.map((row) => ({
    row,
    alpha: 0,
    turn: 0,
    curve: row.values.reduce((sum, x) => sum + x * x, slack),
  }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const dual of duals) dual.turn = random();
    for (const dual of duals.sort((a, b) => a.turn - b.turn)) {
      const { places, values, sign } = dual.row;
      const slope = sign * dot(weights, dual.row) - 1 + slack * dual.alpha;
      const change = Math.max(-dual.alpha, -slope / dual.curve);
      dual.alpha += change;
      for (let at = 0; change !== 0 && at < places.length; at++) {
        const place = places[at] ?? 0;
        weights[place] = (weights[place] ?? 0) + change * sign * (values[at] ?? 0);
      }
    }
  }
  return weights;
}

export function sparse(values: ReadonlyMap<number, number>): Sparse {
  return { places: new Int32Array([...values.keys()]), values: new Float32Array([...values.values()]) };
}

export function dot(weights: Float64Array, { places, values }: Sparse, offset = 0): number {
  let sum = 0;
  for (let at = 0; at < places.length; at++) sum += (weights[offset + (places[at] ?? 0)] ?? 0) * (values[at] ?? 0);
  return sum;
}

/** A linear congruential generator: enough for shuffling. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
