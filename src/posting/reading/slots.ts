import { isFact, type Term } from "../../transcript/talk/terms.ts";

/** A term among the others of its text. */
export interface Slot {
  terms: readonly Term[];
  term: Term;
}

/** Whether two terms have the same neighbours on both sides, as "billing" and "search" do in "move … to staging". */
export function sameSlot(ours: Slot, theirs: Slot): boolean {
  const same = (step: number): boolean => beside(ours, step)?.meaning === beside(theirs, step)?.meaning;
  return isFact(ours.term) === isFact(theirs.term) && same(-1) && same(1);
}

/** Whether two terms stand just as far from one same neighbour: "the billing service", "the search service". */
export function sharesNeighbour(ours: Slot, theirs: Slot): boolean {
  return [-1, 1].some((step) => {
    const [a, b] = [beside(ours, step), beside(theirs, step)];
    return (
      a &&
      b &&
      isFact(ours.term) === isFact(theirs.term) &&
      a.meaning === b.meaning &&
      a.at - ours.term.at === b.at - theirs.term.at
    );
  });
}

function beside({ terms, term }: Slot, step: number): Term | undefined {
  return terms[terms.indexOf(term) + step];
}
