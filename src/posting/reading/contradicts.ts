import type { Sentence } from "../../transcript/talk/sentences.ts";
import { moodOf } from "../../transcript/talk/stance.ts";
import { isFact, type Term } from "../../transcript/talk/terms.ts";
import { meaningOf, meaningSet, OPPOSITES } from "../../transcript/talk/vocabulary.ts";
import { type Polarity, polaritiesOf } from "./polarity.ts";

const [MOVE, KEEP] = ["move", "keep"].map(meaningOf);
const SUPPLIES = meaningSet("add enable build create write");

interface Claim extends Polarity {
  /** The place of its sentence. */
  order: number;
  /** It says what will be, and not merely how things are or might be. */
  decides: boolean;
  tentative: boolean;
}

/** Whether a post and other talk take opposite sides: a flipped "not", swapped options or opposite verbs. */
export function contradicts(
  post: readonly Sentence[],
  other: readonly Sentence[],
  otherIs: "speech" | "post",
): boolean {
  const ours = claimsOf(post, true);
  const theirs = claimsOf(other, otherIs === "post");
  return (
    deniesWhatIsAffirmed(ours, theirs) ||
    deniesWhatIsAffirmed(theirs, ours) ||
    rejectsWhatIsPicked(ours, theirs) ||
    rejectsWhatIsPicked(theirs, ours) ||
    usesOpposite(ours, theirs) ||
    crossesPairs(ours, theirs)
  );
}

function claimsOf(sentences: readonly Sentence[], written: boolean): Claim[] {
  return sentences.flatMap((sentence, order) => {
    const mood = written ? "commitment" : moodOf(sentence);
    const tentative = mood === "question" || mood === "speculation";
    return polaritiesOf(sentence).map((each) => ({ ...each, order, decides: mood === "commitment", tentative }));
  });
}

function deniesWhatIsAffirmed(deniers: readonly Claim[], others: readonly Claim[]): boolean {
  return deniers.some((denial) => {
    const { denied } = denial;
    if (denied.length === 0 || (denial.tentative && deniers.some((each) => each.decides))) return false;
    // "It retries forever" describes today; only "let's retry" would go against "no more retries".
    const weighed = denial.ends || others.some((each) => each.decides) ? others.filter((each) => each.decides) : others;
    return weighed.some((other) => {
      const shared = denied.filter((term) => has(other.affirmed, term));
      const enough =
        shared.length * 3 >= denied.length * 2 || (shared[0] === denied[0] && shared.length * 2 >= denied.length);
      if (!enough || other.negatives.some((word) => !denied.some(({ meaning }) => meaning === word))) return false;
      if (others.some((each) => isAgainst(each, shared))) return false;
      // "The retry doesn't include the key" and "the key wasn't included" deny the same verb.
      if (denied[0] && has(other.denied, denied[0])) return false;
      if (isMadeGood(denial, deniers, other)) return false;
      // Staying is one way to say not moving.
      if (
        denied[0]?.meaning === MOVE &&
        shared[0] !== denied[0] &&
        other.affirmed.some(({ meaning }) => meaning === KEEP)
      )
        return false;
      // "It doesn't retry, so let's retry" ends up in favour.
      return !deniers.some(
        (own) =>
          own !== denial && !own.tentative && outranks(own, denial) && shared.every((term) => has(own.affirmed, term)),
      );
    });
  });
}

/** "There's no index" and then "let's add one" is in favour of adding the index. */
function isMadeGood(lack: Claim, claims: readonly Claim[], other: Claim): boolean {
  const supplies = other.affirmed.filter(({ meaning }) => SUPPLIES.has(meaning));
  const later = claims.filter((claim) => claim.decides && claim.order >= lack.order);
  // A clause that adds something else, as in "let's add a cache", leaves the lack as it was.
  const addsIt = ({ affirmed }: Claim): boolean =>
    supplies.some((term) => has(affirmed, term)) && affirmed.every((term) => has(other.affirmed, term));
  return !lack.decides && later.some(addsIt);
}

/** "From two to three" and "2-3pm" are one span, and not a move away from two. */
function givesBothEnds({ picked }: Claim, start: Term, other: Claim): boolean {
  const place = ({ meaning }: Term): number => other.picked.findIndex((term) => term.meaning === meaning);
  const end = picked.find((term) => term.kind === start.kind && term.at > start.at);
  const [first, second] = [other.picked[place(start)], end && other.picked[place(end)]];
  return isFact(start) && end !== undefined && place(end) === place(start) + 1 && first?.at === second?.at;
}

function isAgainst({ denied, rejected, affirmed, negatives }: Claim, phrase: readonly Term[]): boolean {
  // "Not migrating search" says nothing against migrating billing.
  const [verb, ...object] = phrase;
  const isOfAnother = object.length > 0 && denied.length > 1 && denied[0]?.meaning === verb?.meaning;
  if ((isOfAnother ? object : phrase).some((term) => has(denied, term) || has(rejected, term))) return true;
  const negative = negatives.some((word) => !phrase.some(({ meaning }) => meaning === word));
  return negative && phrase.every((term) => has(affirmed, term));
}

function outranks(claim: Claim, other: Claim): boolean {
  return claim.decides === other.decides ? claim.order >= other.order : claim.decides;
}

function rejectsWhatIsPicked(rejecters: readonly Claim[], others: readonly Claim[]): boolean {
  const deciding = others.some((each) => each.decides)
    ? others.filter((each) => each.decides)
    : others.filter((each) => each.rejected.length > 0);
  return rejecters.some((claim) =>
    claim.rejected.some(
      (term) =>
        deciding.some(
          (other) => has(other.picked, term) && other.negatives.length === 0 && !givesBothEnds(claim, term, other),
        ) &&
        !others.some((other) => has(other.rejected, term) || has(other.denied, term)) &&
        !rejecters.some((own) => !own.tentative && outranks(own, claim) && has(own.affirmed, term)),
    ),
  );
}

function usesOpposite(ours: readonly Claim[], theirs: readonly Claim[]): boolean {
  const [we, they] = [ours, theirs].map((claims) => ({
    affirm: new Set(claims.flatMap(({ affirmed }) => affirmed.map(({ meaning }) => meaning))),
    deny: new Set(claims.flatMap(({ denied }) => denied.map(({ meaning }) => meaning))),
  }));
  if (!we || !they) return false;
  const only = (side: typeof we, other: typeof we, meaning: string): boolean =>
    side.affirm.has(meaning) && !other.affirm.has(meaning) && !other.deny.has(meaning);
  return OPPOSITES.some(
    ([a = "", b = ""]) => (only(we, they, a) && only(they, we, b)) || (only(we, they, b) && only(they, we, a)),
  );
}

/** "Redis for jobs and Postgres for sessions", where it was the other way round. */
function crossesPairs(ours: readonly Claim[], theirs: readonly Claim[]): boolean {
  const pairs = theirs.flatMap((claim) => claim.pairs);
  return ours.some((claim) =>
    claim.pairs.some(({ what, link, where }) => {
      const alike = pairs.filter((pair) => pair.link === link);
      const together = theirs.some(({ affirmed }) => has(affirmed, what) && has(affirmed, where));
      return (
        !together &&
        alike.some((pair) => pair.what.meaning === what.meaning) &&
        alike.some((pair) => pair.where.meaning === where.meaning)
      );
    }),
  );
}

function has(terms: readonly Term[], { meaning }: Term): boolean {
  return terms.some((term) => term.meaning === meaning);
}
