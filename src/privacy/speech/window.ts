import type { Category, Evidence } from "../types.ts";

/** One cue that was heard. Places are counted in words from the start of the call. */
export interface Hit {
  category: Category;
  weight: number;
  /** A hint supports other evidence and proves nothing alone. */
  hint: boolean;
  /** The same words said again add little. */
  key: string;
  from: number;
  at: number;
  evidence: Evidence[];
}

export interface Reading {
  category: Category;
  score: number;
  evidence: Evidence[];
}

export interface Window {
  /** Adds a hit, and gives the topic that now has the most evidence. */
  add(hit: Hit): Reading;
  forget(categories: readonly Category[]): void;
}

/** A hit counts in full for this many words, and then fades until it is `GONE`. */
const FRESH = 70;
const GONE = 220;
const REPEATED = 0.35;
const HINTS_AT_MOST = 0.45;
const HINTS_ALONE = 0.3;
/** Private talk wanders between topics, so each lends the others some of its weight. */
const LENT = 0.5;

export function createWindow(): Window {
  let hits: Hit[] = [];
  return {
    add(hit): Reading {
      // A phrase that runs on into a new line replaces its own beginning.
      const shared = hits.filter((old) => old.at > hit.from && old.evidence.at(-1)?.line === hit.evidence[0]?.line);
      if (shared.every((old) => old.weight <= hit.weight)) {
        hits = [...hits.filter((old) => hit.at - old.at < GONE && !shared.includes(old)), hit];
      }
      return read(hits, hit);
    },
    forget(categories): void {
      hits = hits.filter(({ category }) => !categories.includes(category));
    },
  };
}

function read(hits: readonly Hit[], latest: Hit): Reading {
  const sums = new Map<Category, { firm: number; hints: number }>();
  const repeats = new Map<string, number>();
  for (const hit of hits.toReversed()) {
    const fade = Math.max(0, Math.min(1, (GONE - (latest.at - hit.at)) / (GONE - FRESH)));
    const times = repeats.get(hit.key) ?? 0;
    repeats.set(hit.key, times + 1);
    const sum = sums.get(hit.category) ?? { firm: 0, hints: 0 };
    sum[hit.hint ? "hints" : "firm"] += hit.weight * fade * REPEATED ** times;
    sums.set(hit.category, sum);
  }

  const allFirm = [...sums.values()].reduce((total, { firm }) => total + firm, 0);
  let best = { category: latest.category, score: 0 };
  for (const [category, { firm, hints }] of sums) {
    const lent = LENT * Math.min(allFirm - firm, 2 * firm);
    const score = firm + lent + Math.min(hints, firm >= 0.2 ? HINTS_AT_MOST : HINTS_ALONE);
    if (score > best.score) best = { category, score };
  }
  const counted = hits.filter(({ category, hint }) => category === best.category || !hint);
  return { ...best, evidence: counted.flatMap(({ evidence }) => evidence) };
}
