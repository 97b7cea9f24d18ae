import { SETTINGS, SUBJECTS } from "./terms.ts";

/** What `npm run train` writes. Numbers are packed as base64, which loads many times faster than lists of them. */
export interface Weights {
  version: number;
  bias: number;
  /** What one step of a packed weight is worth. */
  step: number;
  /** Between spaces. A term's place here is its id. */
  terms: string;
  /** A signed byte for each term and setting. */
  bySetting: string;
  /** A signed byte for each term and subject. */
  bySubject: string;
  /** The `pairKey` of neighbouring terms, rising, as little-endian 32-bit numbers. */
  pairs: string;
  /** A signed byte for each pair. */
  byPair: string;
}

export interface Model {
  bias: number;
  step: number;
  ids: ReadonlyMap<string, number>;
  bySetting: Int8Array;
  bySubject: Int8Array;
  pairWeight(first: number, second: number): number;
}

export const WEIGHTS_VERSION = 1;
/** Two ids then fit in a number that V8 need not put on the heap. */
export const MOST_TERMS = 2 ** 15;

export function unpack(weights: Weights): Model {
  const ids = new Map<string, number>();
  for (const term of weights.terms.split(" ")) ids.set(term, ids.size);
  const bySetting = new Int8Array(bytesOf(weights.bySetting));
  const bySubject = new Int8Array(bytesOf(weights.bySubject));
  const pairs = new Uint32Array(bytesOf(weights.pairs));
  const byPair = new Int8Array(bytesOf(weights.byPair));
  const fits = bySetting.length === ids.size * SETTINGS.length && bySubject.length === ids.size * SUBJECTS.length;
  if (weights.version !== WEIGHTS_VERSION || !fits) {
    throw new Error("The privacy gate's weights do not fit its code. Run `npm run train` to write them again.");
  }
  return { bias: weights.bias, step: weights.step, ids, bySetting, bySubject, pairWeight };

  function pairWeight(first: number, second: number): number {
    const key = pairKey(first, second);
    let low = 0;
    let high = pairs.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((pairs[middle] ?? 0) < key) low = middle + 1;
      else high = middle;
    }
    return pairs[low] === key ? (byPair[low] ?? 0) : 0;
  }
}

export function pairKey(first: number, second: number): number {
  return first * MOST_TERMS + second;
}

function bytesOf(base64: string): ArrayBuffer {
  return new Uint8Array(Buffer.from(base64, "base64")).buffer;
}
