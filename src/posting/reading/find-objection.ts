import type { Line } from "../../transcript/events.ts";
import { anyOf, OPENERS, upTo } from "../../transcript/talk/phrases.ts";
import { HOLDS_POST, RETRACTION } from "../../transcript/talk/retraction.ts";
import { dangles, type Sentence, sentencesOf } from "../../transcript/talk/sentences.ts";
import { assentOf } from "../../transcript/talk/stance.ts";
import { type Term, termsOf, ticketsIn } from "../../transcript/talk/terms.ts";
import { meaningSet } from "../../transcript/talk/vocabulary.ts";
import type { Message } from "../types.ts";
import { contradicts } from "./contradicts.ts";
import { hearing } from "./heard.ts";
import { writtenSentences } from "./written.ts";

/** Within the first few lines, or the first minute of quick talk, "that" can still mean the post. */
const NEAR = { lines: 8, ms: 60_000, linesAtMost: 20 };
const MAX_SENTENCES = 40;

const BARE_NO = new RegExp(
  `^${OPENERS}(?:(?:no|nope|nah|wait|stop|hold on|hang on|hold up|hold it|whoa|actually|please|not (?:really|now|that|quite)|a (?:sec|second|minute|moment))(?: |$)){1,5}$`,
);
const DOUBT = anyOf(
  `^${OPENERS}(?:no(?! (?:problem|worries|rush|idea|objections?|need|yeah))|nope|nah|wait(?! (?:for|until|till))|hold on|hang on|hold up|whoa)`,
  `^(?:yeah |ok |hmm |well )?(?:but|except|although)|actually|are (?:you|we) sure|not sure|worried|risky|too (?:soon|early|late|high|low|much|aggressive)|problem with`,
);
const CHANGE = anyOf(
  "instead|rather|after all|i meant?|lets not|(?:should|can|will) not|(?:make|change|push|move) (?:it|that)|(?:go|switch|change) back|(?:stick|stay) (?:with|on|to)",
  "is off|called off|(?:not|no longer) (?:happening|doing|going)|undo|revert|reopen(?:ed|ing)?|forget|scrap|cancel|postpone|revisit|rethink|still (?:broken|failing|open|fails)",
);
/** Turns against the post while calling it only "it" or "that". */
const BY_PRONOUN = anyOf(
  `(?:it|that|this) (?:is|was|has|did) (?:actually |still )?not ${upTo(2)}(?:done|fixed|merged|ready|deployed|shipped|finished|closed|out|live|land|merge|ship)`,
  "(?:it|that) is still (?:broken|failing|open|in review|blocked|happening)|(?:it|that|this) (?:will|would|is going to|might|could) break",
  "(?:not|never|stop) (?:send|sending|write|put) (?:that|this|it)(?:$| (?:out|up|down|please|i|we|until))|(?:cancel|stop|hold|undo|reopen|revert) (?:it|that)$",
  "are (?:you|we) (?:really )?sure|we (?:can|should) not$|(?:wait|no|actually|but) we (?:can|should) not|after all|i would rather|i would prefer",
);
const NEW_CHOICE = anyOf(
  `(?:lets|we should|we will|we could|should we|can we|how about|make (?:it|that)|go with|actually) ${upTo(8)}instead(?! of)`,
  "(?:actually|no|wait) (?:you know what )?(?:lets|we should|we will) (?:just )?(?:not|use|go with|keep|stay|stick|do|wait|leave|hold|skip)",
  "lets (?:just )?(?:stick|stay) (?:with|on)",
);
/** Talk about the code on screen, where "no" and "instead" are constant and mean nothing for the post. */
const ON_SCREEN = meaningSet(
  "file line function variable tab window terminal folder scroll click type typo import loop const method bracket",
);
const SETBACKS = meaningSet("fail reopen open revert remove delay block wrong");
const COMMON = meaningSet(
  "move add done test run work look try change code next last first old keep remove ship bug service",
);

interface Post {
  sentences: Sentence[];
  terms: Term[];
  tickets: string[];
  mentions: (term: Term) => boolean;
}

/** The first line that objects to the post, takes it back, changes it or asks to hold it. In doubt, it is one. */
export function findObjection(message: Message, later: readonly Line[]): Line | undefined {
  const sentences = writtenSentences(message.body).slice(0, MAX_SENTENCES);
  const all = [...sentences, ...(message.kind === "chat" ? [] : sentencesOf(message.target))];
  const post: Post = { sentences, terms: termsOf(all), tickets: ticketsIn(all), mentions: hearing(all) };
  const prefixes = post.tickets.map((id) => id.replace(/\d+$/, ""));
  const start = later[0]?.at ?? 0;
  let lastOnTopic = Number.NEGATIVE_INFINITY;
  let carried: { speaker: string; text: string } | undefined;
  return later.find((line, i) => {
    const said = sentencesOf(carried?.speaker === line.speaker ? `${carried.text} ${line.text}` : line.text, prefixes);
    const end = said.at(-1);
    const unfinished = end && !/[.?!]$/.test(end.words.at(-1) ?? "") && (dangles(end) || end.words.length <= 4);
    carried = unfinished && !assentOf(said) ? { speaker: line.speaker, text: end.words.join(" ") } : undefined;
    const plain = said.map((each) => each.plain).join(" ");
    if (HOLDS_POST.test(plain)) return true;
    if (isAbout(post, said)) lastOnTopic = i;
    const near = i < NEAR.lines || (i < NEAR.linesAtMost && line.at - start <= NEAR.ms);
    if (!near && i - lastOnTopic > 2) return false;
    return objects(post, said, { onTopic: lastOnTopic === i, reply: i < 3 || i - lastOnTopic <= 1 });
  });
}

function isAbout(post: Post, said: readonly Sentence[]): boolean {
  const tickets = ticketsIn(said);
  if (tickets.length > 0 && post.tickets.length > 0) return tickets.some((id) => post.tickets.includes(id));
  const shared = post.terms.filter(hearing(said));
  const telling = shared.filter(({ meaning, kind }) => !COMMON.has(meaning) && kind !== "unit");
  if (new Set(shared.map(({ meaning }) => meaning)).size >= 2 && telling.length > 0) return true;
  const pointsBack = said.some(({ plain }) =>
    /\b(?:thing|decision|plan|idea|earlier|we (?:said|decided|agreed))\b/.test(plain),
  );
  return telling.some(({ kind }) => kind === "name" || kind === "date" || pointsBack);
}

function objects(post: Post, said: readonly Sentence[], place: { onTopic: boolean; reply: boolean }): boolean {
  const plain = said.map((each) => each.plain).join(" ");
  const says = (phrases: RegExp): boolean => phrases.test(plain) || said.some((each) => phrases.test(each.plain));
  const terms = termsOf(said);
  const touches = terms.some((term) => post.mentions(term) && !COMMON.has(term.meaning));
  if (
    !touches &&
    (terms.some(({ meaning }) => ON_SCREEN.has(meaning)) || plain.includes(" here instead")) &&
    !/\b(?:scratch that|lets not$)/.test(plain)
  )
    return false;
  if (says(RETRACTION)) return true;
  if (BARE_NO.test(plain)) return place.reply || /\b(?:wait|hold|stop|hang)\b/.test(plain);

  const turns = says(DOUBT) || says(CHANGE);
  const related = said.filter((each) => termsOf([each]).some(post.mentions)).slice(0, MAX_SENTENCES);
  if ((place.onTopic || turns) && contradicts(post.sentences, related, "speech")) return true;
  const fresh = terms.filter((term) => !post.mentions(term));
  const otherFact = fresh.some(
    ({ kind }) => (kind === "date" || kind === "number") && post.terms.some((term) => term.kind === kind),
  );
  const brief = terms.length <= 6 && !/\b(?:yesterday|ago|last)\b/.test(plain);
  if (otherFact && (brief || touches) && (turns || says(anyOf("lets (?:do|say|go with)|better|how about|what about"))))
    return true;
  if (says(BY_PRONOUN)) return true;
  // The line that the post came from may itself say "actually" or "instead".
  const restates =
    terms.length > 0 &&
    fresh.length * 2 < terms.length &&
    !fresh.some(({ meaning }) => SETBACKS.has(meaning)) &&
    !says(
      anyOf(
        "not sure|worried|risky|too [a-z]+|is off|called off|wait|hold on|hang on|forget|revisit|rethink|problem with",
      ),
    );
  if (restates || assentOf(said) === "plain") return false;
  return says(NEW_CHOICE) || (turns && (place.onTopic || (touches && place.reply)));
}
