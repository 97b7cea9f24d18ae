import type { Line } from "../../transcript/events.ts";
import { agreesTo } from "../../transcript/talk/agreement.ts";
import { RETRACTION } from "../../transcript/talk/retraction.ts";
import { type Sentence, sentencesOf } from "../../transcript/talk/sentences.ts";
import { assentOf, moodOf } from "../../transcript/talk/stance.ts";
import { termsOf } from "../../transcript/talk/terms.ts";

const REPLY_LINES = 3;
const REPLY_MS = 20_000;

/** Whether someone other than the proposer plainly agreed, within the evidence or straight after it. */
export function secondSpeakerAgreed(evidence: readonly Line[], later: readonly Line[]): boolean {
  const cited = [...evidence].sort((a, b) => a.n - b.n);
  const last = cited.at(-1);
  if (!last) return false;
  const replies = later.slice(0, REPLY_LINES).filter(({ at }) => at - (last.until ?? last.at) <= REPLY_MS);
  // What each speaker has put forward so far; the last few sentences are enough.
  let proposals: { speaker: string; sentence: Sentence }[] = [];
  let agreed = false;
  for (const line of [...cited, ...replies]) {
    const sentences = sentencesOf(line.text);
    const isCited = cited.includes(line);
    const theirs = proposals.filter(({ speaker }) => speaker !== line.speaker).map(({ sentence }) => sentence);
    if (theirs.length > 0 && agreesTo(theirs, sentences) && !answersWithProposal(theirs, sentences)) agreed = true;
    else if (sentences.some(({ plain }) => RETRACTION.test(plain))) {
      agreed = false;
      if (!isCited) break;
    } else if (!isCited && movesOn(sentences)) break;
    if (isCited && termsOf(sentences).length > 0) {
      proposals = [...proposals, ...sentences.map((sentence) => ({ speaker: line.speaker, sentence }))].slice(-8);
    }
  }
  return agreed;
}

/** "Which queue?" "Let's go with SQS": one person has spoken for it, not two. */
function answersWithProposal(theirs: readonly Sentence[], reply: readonly Sentence[]): boolean {
  return (
    theirs.every(({ plain }) => /^(?:so )?(?:what(?! if| about)|which|when|where)\b/.test(plain)) &&
    assentOf(reply) !== "nod"
  );
}

/** After a new question or proposal, a yes belongs to that. */
function movesOn(sentences: readonly Sentence[]): boolean {
  return termsOf(sentences).length > 0 && sentences.some((each) => ["question", "commitment"].includes(moodOf(each)));
}
