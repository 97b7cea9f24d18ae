import { inflections, wordSet } from "../words/inflect.ts";
import type { Token } from "../words/tokens.ts";

/** Keys that are in most lines, and so rule little out. */
const COMMON = wordSet(`
  a about all an and are at be been but by can could do does for from get going got had has have i if in is it just know
  like me my no not of on one or our out should so some that the their them there they think this to up us want was we
  were what will with would you your 's $num $org $name $they`);

/**
 * Gives a function that picks out the few patterns that could match some words. Each pattern is filed under the
 * words of its rarest slot, since trying all of them on every line would take most of a scan's time.
 */
export function createShortlist<P extends { parts: readonly string[] }>(
  patterns: readonly P[],
  classes: Readonly<Record<string, string>>,
): (tokens: readonly Token[]) => P[] {
  const costs = new Map<string, number>();
  const bySlot = new Map<string, P[]>();
  for (const pattern of patterns) append(bySlot, rarest(pattern.parts), pattern);
  const filed = new Map<string, P[][]>();
  for (const [slot, group] of bySlot) file(slot, group);

  return (tokens) => {
    const found = new Set<P[]>();
    for (const { keys } of tokens) for (const key of keys) for (const group of filed.get(key) ?? []) found.add(group);
    return [...found].flat();
  };

  function file(slot: string, group: P[]): void {
    const choices = choicesOf(slot);
    if (choices) for (const choice of choices) file(rarest(choice.split("_")), group);
    else for (const key of inflections(slot)) append(filed, key, group);
  }

  function rarest(slots: readonly string[]): string {
    return slots.reduce((best, slot) => (costOf(slot) < costOf(best) ? slot : best));
  }

  /** A guess at how often a line has one of the words that a slot needs. */
  function costOf(slot: string): number {
    let cost = costs.get(slot);
    if (cost !== undefined) return cost;
    const needed = slot !== "." && slot[0] !== "~" && slot[0] !== "!" && !slot.endsWith("?");
    const choices = needed ? choicesOf(slot) : undefined;
    if (choices) cost = choices.reduce((sum, choice) => sum + costOf(rarest(choice.split("_"))), 0);
    else cost = !needed ? Number.POSITIVE_INFINITY : COMMON.has(slot) ? 100 : 1 / slot.length;
    costs.set(slot, cost);
    return cost;
  }

  /** Undefined for a single word or tag. */
  function choicesOf(slot: string): string[] | undefined {
    if (slot.includes("|") || slot.includes("_")) return slot.split("|");
    return slot[0] === "$" ? classes[slot]?.trim().split(/\s+/) : undefined;
  }
}

export function append<V>(lists: Map<string, V[]>, key: string, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
