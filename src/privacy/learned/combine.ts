import type { Listener } from "../speech/listener.ts";
import type { Reading } from "../speech/window.ts";
import type { Opinion } from "./classifier.ts";

/** Puts the classifier's margin on the scale of the rules' scores. */
const SCALE = { slope: 0.87, offset: 0.06 };
/** Work on payroll software sounds private. It then adds less, and nothing for a remark that has nobody in it. */
const IN_DOMAIN = { less: 0.3, most: 0.6 };
/** What it can take from the rules. A score as high as a likely statement's keeps enough for caution. */
const TAKEN = { most: 0.4, firm: 0.7, left: 0.5 };

/** Adds the classifier's opinion of a line to what the rules made of it, or takes from that. */
export function combine(reading: Reading | undefined, opinion: Opinion, listener: Listener): Reading | undefined {
  if (reading?.beyondDoubt && reading.score >= 1) return reading;
  const lift = liftOf(opinion, listener.inDomain());
  if (lift <= 0) {
    if (!reading || reading.beyondDoubt || !opinion.harmless) return reading;
    const least = reading.score >= TAKEN.firm ? TAKEN.left : 0;
    return { ...reading, score: Math.max(least, reading.score + Math.max(lift, -TAKEN.most)) };
  }
  const rules = reading ?? listener.standing();
  const cited = rules?.evidence ?? [];
  const added = opinion.evidence.filter(
    ({ line, quote }) =>
      !cited.some((known) => known.line === line && (known.quote.includes(quote) || quote.includes(known.quote))),
  );
  return {
    category: rules && 2 * rules.score >= Math.min(1, lift) ? rules.category : opinion.category,
    score: (rules?.score ?? 0) + lift,
    evidence: [...cited, ...added].sort((a, b) => a.line - b.line),
    beyondDoubt: false,
  };
}

function liftOf({ margin, aboutSomebody }: Opinion, inDomain: boolean): number {
  const lift = SCALE.slope * margin + SCALE.offset;
  return inDomain ? Math.min(lift - IN_DOMAIN.less, aboutSomebody ? IN_DOMAIN.most : 0) : lift;
}
