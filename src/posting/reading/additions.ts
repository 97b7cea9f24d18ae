import { anyOf, upTo } from "../../transcript/talk/phrases.ts";
import { type Sentence, sentencesOf } from "../../transcript/talk/sentences.ts";
import { assentOf, moodOf } from "../../transcript/talk/stance.ts";
import { clausesOf, isFact, type Term, termsOf, ticketsIn } from "../../transcript/talk/terms.ts";
import { meaningSet } from "../../transcript/talk/vocabulary.ts";
import type { Message } from "../types.ts";
import { hearing } from "./heard.ts";
import { sameSlot } from "./slots.ts";

/** A post's body beside the speech that it cites. */
export interface Comparison {
  body: readonly Sentence[];
  said: readonly Sentence[];
  isHeard: (term: Term) => boolean;
}

const MIN_SHARE_HEARD = 0.5;
/** Written for clarity where speech leaves them out. */
const CLARIFYING = meaningSet("api pr ci db ui ttl url http json sdk cli qa eta utc eod id ms rpm rps");
const CONNECTING = meaningSet("move keep change start run support base work after find cause");
const ACTIONS = meaningSet("move add remove revert delay ship raise lower enable disable freeze upgrade rewrite");
const OUTCOME =
  "done|fixed|merged|shipped|deployed|released|resolved|closed|completed?|finished|landed|reverted|solved|patched";
const CLAIMS_OUTCOME = anyOf(
  `(?<!(?:be|get|gets|being|not|(?:once|when|until|after|if)(?: [^ ]+){0,4}) )(?:${OUTCOME})`,
);
const TELLS_OUTCOME = anyOf(
  CLAIMS_OUTCOME.source,
  `any ?more|no longer|(?:works|working|passes|passing|green|gone)|(?:is|are|went) (?:in|out|live)|(?:rolled|backed) ${upTo(3)}(?:back|out)|wrapped up|pushed|sorted|close|can be closed|took care`,
);

/** A number, date, name, ticket, link, mention or outcome that nobody gave. */
export function addsDetail(message: Message, { body, said, isHeard }: Comparison): boolean {
  const inBody = hearing(body);
  const otherUnit = termsOf(said).some((term) => term.kind === "unit" && !inBody(term));
  const invented = ({ kind, meaning }: Term): boolean =>
    kind === "number" ||
    kind === "date" ||
    (kind === "unit" && otherUnit) ||
    (kind === "name" && !CLARIFYING.has(meaning));
  if (termsOf(body).some((term) => !isHeard(term) && invented(term))) return true;

  const named = ticketsIn(said);
  const written = ticketsIn([...body, ...sentencesOf(message.target)]);
  if (named.length > 0 && written.some((id) => !named.includes(id))) return true;
  const spoken = said.map(({ plain }) => plain).join(" ");
  const pointers =
    message.body.toLowerCase().match(/https?:\/\/[^\s)>|]{1,500}|[@!](?:channel|here|everyone)\b/g) ?? [];
  if (
    pointers.some(
      (each) => ![spoken, message.target.toLowerCase()].some((text) => text.includes(each.replace(/[.,]$/, ""))),
    )
  )
    return true;
  return body.some(({ plain }) => CLAIMS_OUTCOME.test(plain)) && !said.some(({ plain }) => TELLS_OUTCOME.test(plain));
}

/** A paraphrase brings a new word here and there. An invention brings them in a row, or fills a clause with them. */
export function addsClaim({ body, isHeard }: Comparison): boolean {
  const marksOf = (terms: readonly Term[]): string =>
    terms.map((term) => (isHeard(term) ? "=" : CONNECTING.has(term.meaning) ? "" : "+")).join("");
  const shareHeard = (marks: string): number => marks.replaceAll("+", "").length / marks.length;
  if (shareHeard(marksOf(termsOf(body))) < MIN_SHARE_HEARD) return true;
  return body.some((sentence) => {
    if (shareHeard(marksOf(termsOf([sentence]))) === 0 && sentence.words.length > 2) return true;
    return clausesOf(sentence).some(({ terms }) => {
      const marks = marksOf(terms);
      return marks.includes("++++") || (marks.length >= 2 && shareHeard(marks) <= 1 / 3);
    });
  });
}

/** The body takes a step, such as removing or delaying something, where the speech only describes it. */
export function addsAction({ body, said, isHeard }: Comparison): boolean {
  const acts = termsOf(body).some(
    (term, i) => ACTIONS.has(term.meaning) && !isHeard(term) && (i === 0 || /(?:ing|ed)$/.test(term.word)),
  );
  const describes = (each: Sentence): boolean =>
    moodOf(each) === "statement" &&
    assentOf([each]) !== "plain" &&
    !termsOf([each]).some(({ meaning }) => ACTIONS.has(meaning));
  return acts && said.every(describes) && !said.some(({ plain }) => TELLS_OUTCOME.test(plain));
}

/** The sentence is the one that was said, with its subject taken from another decision that is cited too. */
export function borrowsSubject({ body, said }: Comparison): boolean {
  const inBody = hearing(body);
  const spoken = said.map((sentence) => ({ terms: termsOf([sentence]), has: hearing([sentence]) }));
  return body.flatMap(clausesOf).some(({ terms }) => {
    return spoken.some((frame) => {
      const left = frame.terms.filter((term) => !inBody(term));
      const borrowed = terms.slice(1).filter((term) => !frame.has(term) && !isFact(term));
      return borrowed.some((term) => {
        const lenders = spoken.filter(({ has }) => has(term));
        const unrelated = ({ terms: theirs }: typeof frame): boolean => theirs.length > 3 && !theirs.some(frame.has);
        if (lenders.length === 0 || !lenders.every(unrelated)) return false;
        return left.some((other) => sameSlot({ terms, term }, { terms: frame.terms, term: other }));
      });
    });
  });
}

/** The sentence is the one that was said, but about something else: "billing" where they said "search". */
export function swapsSubject({ body, said, isHeard }: Comparison): boolean {
  const inBody = hearing(body);
  const left = said.flatMap((sentence) => {
    const terms = termsOf([sentence]);
    return terms.filter((term) => !inBody(term)).map((term) => ({ terms, term }));
  });
  return body.some((sentence) => {
    const terms = termsOf([sentence]);
    // The first term is mostly the verb, which a paraphrase is free to change.
    const added = terms.filter(
      (term, i) =>
        !isHeard(term) &&
        !CONNECTING.has(term.meaning) &&
        (i > 0 || (/ (?:is|are|will) /.test(sentence.plain) && !/^(?:we|i) /.test(sentence.plain))),
    );
    return added.some((term) => left.some((slot) => sameSlot({ terms, term }, slot)));
  });
}
