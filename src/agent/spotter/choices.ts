import { OPENERS } from "../../transcript/talk/phrases.ts";
import { type Said, sentenceFrom } from "../../transcript/talk/sentences.ts";
import { assentOf, moodOf } from "../../transcript/talk/stance.ts";
import { meaningsOf } from "../../transcript/talk/terms.ts";
import type { Known, News } from "./news.ts";
import { CLEARLY_NEWS, weightOf } from "./weight.ts";
import { written } from "./wording.ts";

const VERDICT = new RegExp(`^(${OPENERS}(?:yes |agreed |fine )?)((?:[^ ]+ ){1,3})it is(?: then)?$`);
const PURPOSE = / (for (?:(?!or )[^ ]+(?: |$)){1,5})$/;

/** A choice made in three turns: "Postgres or Dynamo for the audit log?" "Postgres." "Okay, Postgres it is." */
export function choiceIn(said: Said, before: readonly Said[], known: Known): News | undefined {
  const [, opening, option] = VERDICT.exec(said.plain) ?? [];
  if (opening === undefined || option === undefined || assentOf([said]) !== "plain") return undefined;
  const chosen = sentenceFrom(said, opening.length).words.slice(0, option.trim().split(" ").length);
  const meanings = [...meaningsOf([{ words: chosen, plain: option.trim() }])];
  const naming = before.filter((each) => meanings.length > 0 && meanings.every((one) => meaningsOf([each]).has(one)));
  const question = naming.find((each) => moodOf(each) === "question");
  const answer = naming.find((each) => each.speaker !== said.speaker && moodOf(each) !== "question");
  const purpose = question && PURPOSE.exec(question.plain);
  if (!question || !answer || !purpose) return undefined;

  const tail = sentenceFrom(question, purpose.index);
  const action = { words: ["going", "with", ...chosen, ...tail.words], plain: `going with ${option}${tail.plain}` };
  const weight = weightOf(action, known.topics);
  if (weight < CLEARLY_NEWS) return undefined;
  const lines = [...new Set([...question.lines, ...answer.lines, ...said.lines])].sort((a, b) => a.n - b.n);
  return { kind: "decision", body: written(action, "We are"), lines, sure: true };
}
