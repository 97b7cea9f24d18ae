import { anyOf } from "./phrases.ts";
import type { Sentence } from "./sentences.ts";
import { assentOf, hasReservation, moodOf } from "./stance.ts";
import { meaningsOf } from "./terms.ts";

const FIRM_YES = anyOf("^(?:oh |ok |yeah |right )?(?:yes|sure|exactly|correct|perfect|of course|will do)");
const TAKES_IT_ON = anyOf("(?:i|we) (?:will|can)|lets|we should|you are right|that is (?:fine|good|better|right|fair)");

/**
 * Whether a reply says yes to a proposal. A bare "yeah" or "ok" is how people show that they are listening, so it
 * needs something more: a question that it answers, an offer to do the work, or the proposal said back.
 */
export function agreesTo(proposal: readonly Sentence[], reply: readonly Sentence[]): boolean {
  if (hasReservation(reply)) return false;
  const assent = assentOf(reply);
  const proposed = meaningsOf(proposal);
  const replied = [...meaningsOf(reply)];
  const echoed = replied.filter((meaning) => proposed.has(meaning)).length;
  const opening = reply[0]?.plain ?? "";
  if (assent === "plain") return !namesAnother(reply, proposed) && !agreesToLess(reply, proposed);
  if (assent === undefined) {
    return (
      echoed >= 2 &&
      echoed === replied.length &&
      !/\bnot?\b/.test(opening) &&
      reply.every((each) => moodOf(each) === "commitment")
    );
  }
  if (proposal.some((each) => moodOf(each) === "speculation")) return false;
  if (echoed > 0 && echoed * 2 >= replied.length) return true;
  if (reply.some(({ plain }) => TAKES_IT_ON.test(plain)))
    return !namesAnother(reply, proposed) && !/ lets /.test(opening);
  const asked = proposal.some((each) => moodOf(each) === "question" || each.words.at(-1)?.includes("?"));
  return replied.length <= 2 && (FIRM_YES.test(opening) || (asked && replied.length === 0));
}

/** "I agree that the database is slow" grants a point, and not the proposal. */
function agreesToLess(reply: readonly Sentence[], proposed: ReadonlySet<string>): boolean {
  const [first, ...rest] = reply;
  if (!first || assentOf(rest) === "plain" || moodOf(first) === "commitment") return false;
  if (!/\bagree (?:with you )?(?:that (?!is)|the |there |our )/i.test(first.words.join(" "))) return false;
  return [...meaningsOf([first])].some((meaning) => !proposed.has(meaning));
}

/** "Let's go with Kafka" agrees only if Kafka was the proposal. */
function namesAnother(reply: readonly Sentence[], proposed: ReadonlySet<string>): boolean {
  return reply.some((sentence) => {
    if (
      !/\bgo with\b|^(?:[^ ]+ ){1,3}(?:it is|works)(?: then)?$/.test(sentence.plain) ||
      /\b(?:that|it|this|yours?)\b(?! is)/.test(sentence.plain)
    )
      return false;
    const named = [...meaningsOf([sentence])];
    return named.length > 0 && !named.some((meaning) => proposed.has(meaning));
  });
}
