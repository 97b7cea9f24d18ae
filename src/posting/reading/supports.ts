import type { Line } from "../../transcript/events.ts";
import { agreesTo } from "../../transcript/talk/agreement.ts";
import { anyOf } from "../../transcript/talk/phrases.ts";
import { type Said, type Sentence, saidIn, sentencesOf } from "../../transcript/talk/sentences.ts";
import { assentOf, moodOf } from "../../transcript/talk/stance.ts";
import { clausesOf, isFact, type Term, termsOf, ticketsIn } from "../../transcript/talk/terms.ts";
import { meaningSet } from "../../transcript/talk/vocabulary.ts";
import type { Message } from "../types.ts";
import { contradicts } from "./contradicts.ts";
import { hearing } from "./heard.ts";
import { polaritiesOf } from "./polarity.ts";
import { writtenSentences } from "./written.ts";

/** Past this there is too much to compare, and the post is left to the user. */
const MAX_CHARACTERS = 20_000;
const MIN_SHARE_HEARD = 0.55;
const CLAIMS_OUTCOME = anyOf(
  "(?<!(?:be|get|once|when|until) )(?:done|fixed|merged|shipped|deployed|released|resolved|closed|completed?|finished|landed|reverted)",
);
const OUTCOMES = meaningSet("done merge ship revert pass work ready");

/** Whether the cited lines back this body. `around` is the few lines next to them, which may supply the subject. */
export function supports(message: Message, evidence: readonly Line[], around: readonly Line[]): boolean {
  const lines = [...new Map([...around, ...evidence].map((line) => [line.n, line])).values()].sort((a, b) => a.n - b.n);
  if (lines.reduce((sum, { text }) => sum + text.length, message.body.length) > MAX_CHARACTERS) return false;
  const body = writtenSentences(message.body);
  const target = sentencesOf(message.target);
  const said = saidIn(
    lines,
    ticketsIn([...body, ...target]).map((id) => id.replace(/\d+$/, "")),
  );
  const terms = termsOf(body);
  const sources = sourcesOf(terms, said, new Set(evidence.map(({ n }) => n)));
  if (sources.length === 0) return false;

  const wasSaid = hearing([...said, ...sentencesOf(lines.map(({ speaker }) => speaker).join(". "))]);
  const inTarget = hearing(target);
  const isHeard = (term: Term): boolean => wasSaid(term) || inTarget(term);
  const relevant = said.filter((each) => sources.includes(each) || overlap(terms, each) >= 2);
  const health = message.health ? sentencesOf(message.health.replace("_", " ")) : [];
  return (
    !addsDetail(message, body, said, isHeard) &&
    !addsClaim(body, isHeard) &&
    !contradicts([...body, ...health], relevant, "speech") &&
    !picksAnother(
      body,
      said.filter(
        (each, i) =>
          sources.includes(each) || sources.some((asked) => asked === said[i - 1] && moodOf(asked) === "question"),
      ),
    ) &&
    isSettled(terms, sources, said)
  );
}

/** The sentences that the body came from: cited ones that share its words, or the one that a cited "agreed" answers. */
function sourcesOf(terms: readonly Term[], said: readonly Said[], cited: ReadonlySet<number>): Said[] {
  const isCited = ({ lines }: Said): boolean => lines.some(({ n }) => cited.has(n));
  const sources = said.filter((each, i) => {
    if (overlap(terms, each) === 0) return false;
    if (isCited(each)) return true;
    const end = each.lines.at(-1)?.n ?? 0;
    return said
      .slice(i + 1)
      .some((reply) => isCited(reply) && (reply.lines[0]?.n ?? 0) - end <= 3 && assentOf([reply]) === "plain");
  });
  const distinct = new Set(terms.map(({ meaning }) => meaning)).size;
  const shared = new Set(terms.filter(hearing(sources)).map(({ meaning }) => meaning)).size;
  // One word in common is chance, unless the line decides something or is all that there is to say.
  return shared >= Math.min(2, distinct) ||
    sources.some((each) => moodOf(each) === "commitment" || termsOf([each]).length === 1)
    ? sources
    : [];
}

function overlap(terms: readonly Term[], sentence: Sentence): number {
  return new Set(terms.filter(hearing([sentence])).map(({ meaning }) => meaning)).size;
}

/** A number, date, name, ticket, link, mention or outcome that nobody gave. */
function addsDetail(
  message: Message,
  body: readonly Sentence[],
  said: readonly Said[],
  isHeard: (term: Term) => boolean,
): boolean {
  const spoken = termsOf(said);
  const written = termsOf(body);
  const inBody = hearing(body);
  const unheard = written.filter((term) => !isHeard(term));
  if (unheard.some(({ kind }) => kind === "number" || kind === "date")) return true;
  // A model may add "API" or "seconds" for clarity, but not in place of the name or unit that was said.
  const replaces = (term: Term): boolean => spoken.some((each) => each.kind === term.kind && !inBody(each));
  if (unheard.some((term) => (term.kind === "unit" && replaces(term)) || (term.kind === "name" && !isEveryday(term))))
    return true;

  const named = ticketsIn(said);
  const target = ticketsIn(sentencesOf(message.target));
  if (named.length > 0 && [...ticketsIn(body), ...target].some((id) => !named.includes(id))) return true;
  const text = said.map(({ plain }) => plain).join(" ");
  const pointers =
    message.body.toLowerCase().match(/https?:\/\/[^\s)>|]*[^\s)>|.,]|[@!](?:channel|here|everyone)\b/g) ?? [];
  if (pointers.some((each) => !text.includes(each) && each !== message.target.toLowerCase())) return true;
  return body.some(({ plain }) => CLAIMS_OUTCOME.test(plain)) && !spoken.some(({ meaning }) => OUTCOMES.has(meaning));
}

const EVERYDAY = meaningSet("api pr ci db ui ttl url http json sdk cli qa eta utc eod id ms rpm rps");

function isEveryday({ meaning }: Term): boolean {
  return EVERYDAY.has(meaning);
}

/** A paraphrase brings a new word here and there. An invention brings them in a row, or fills a clause with them. */
function addsClaim(body: readonly Sentence[], isHeard: (term: Term) => boolean): boolean {
  const terms = termsOf(body);
  if (terms.filter(isHeard).length < terms.length * MIN_SHARE_HEARD) return true;
  return body.some((sentence) => {
    const own = termsOf([sentence]);
    if (own.length > 0 && !own.some(isHeard) && sentence.words.length > 2) return true;
    return clausesOf(sentence).some((clause) => {
      const marks = clause.terms.map((term) => (isHeard(term) ? "." : "x")).join("");
      const unheard = marks.replaceAll(".", "").length;
      return marks.includes("xxxx") || (unheard >= 2 && unheard * 3 >= marks.length * 2);
    });
  });
}

/** Both options were talked about, and the body has the one that the deciding sentence did not take. */
function picksAnother(body: readonly Sentence[], sources: readonly Said[]): boolean {
  const deciding = sources.filter((each) => moodOf(each) === "commitment");
  const [decided, inBody] = [hearing(deciding), hearing(body)];
  const left = deciding.flatMap(polaritiesOf).flatMap(({ picked }) => picked.filter((term) => !inBody(term)));
  const taken = body.flatMap(polaritiesOf).flatMap(({ picked }) => picked);
  if (taken.some((term) => decided(term) && !isFact(term) && term.kind === "name")) return false;
  return taken.some(
    (term) =>
      term.kind !== "word" &&
      !decided(term) &&
      left.some(({ kind }) => kind === term.kind || (kind === "word" && term.kind === "name")),
  );
}

/** Someone stated it, or it was asked or floated and then got a yes. */
function isSettled(terms: readonly Term[], sources: readonly Said[], said: readonly Said[]): boolean {
  const isTentative = (each: Said): boolean => ["question", "speculation"].includes(moodOf(each));
  const open = sources.filter(isTentative);
  const [first] = open;
  if (!first) return true;
  const stated = terms.filter(hearing(sources.filter((each) => !isTentative(each)))).length;
  if (stated * 2 > terms.filter(hearing(sources)).length) return true;
  const after = said.slice(said.indexOf(first) + 1);
  const inBody = hearing([{ words: terms.map(({ word }) => word), plain: terms.map(({ word }) => word).join(" ") }]);
  return after.some((each) => {
    if (isTentative(each)) return false;
    const reply = after.filter(({ lines }) => lines[0] === each.lines[0]);
    if (each.speaker !== first.speaker && agreesTo(open, reply)) return true;
    const answer = termsOf([each]);
    const shared = answer.filter(inBody).length;
    return shared > 0 && (moodOf(each) === "commitment" || shared * 3 >= answer.length * 2);
  });
}
