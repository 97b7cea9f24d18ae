import type { Health } from "../../posting/types.ts";
import { mentionsOf } from "../../transcript/talk/naming.ts";
import { anyOf, OPENERS } from "../../transcript/talk/phrases.ts";
import { type Said, type Sentence, sentenceFrom } from "../../transcript/talk/sentences.ts";
import { moodOf } from "../../transcript/talk/stance.ts";
import type { Known, News } from "./news.ts";
import { NOT_YET, UNSURE } from "./reports.ts";
import { written } from "./wording.ts";

const HEALTH: readonly [Health, RegExp][] = [
  [
    "off_track",
    anyOf(
      "(?:is|are) (?:(?!not )[^ ]+ ){0,2}(?:off track|behind schedule|not on track|not going to make|delayed|running (?:late|behind)|(?:days?|weeks?) behind)|has slipped",
    ),
  ],
  ["at_risk", anyOf("(?:is|are) (?:(?!not )[^ ]+ )?(?:at risk|slipping|going to slip|blocked)|will slip")],
  ["on_track", anyOf("(?:is|are) (?:(?!not )[^ ]+ )?(?:on track|on schedule|ahead of schedule)")],
];
const KIND = "(?:project|migration|redesign|rewrite|upgrade|rollout|launch)";
const DESCRIBED = new RegExp(`(?:^| )the ((?:[^ ]+ ){1,3}${KIND})(?= (?:is|has|will) )`);
const TITLED =
  /(?<![^ ])(?!The |So |And |But )((?:[A-Z0-9][\w-]{0,30} ){1,3}(?:Project|Migration|Redesign|Rewrite|Upgrade|Rollout|Launch))\b/;
const OPENING = new RegExp(`^${OPENERS}(?:(?:quick |status )?update (?!on |for )|by the way )?`);
const IT_IS = new RegExp(`^${OPENERS}(?:yes |good )?(?:it|that|we)(?= (?:is|are|has|will) )`);

/** A project's health, given with its name or in answer to a question that names it. */
export function statusIn(said: Said, previous: Said | undefined, known: Known): News | undefined {
  for (const [health, words] of HEALTH) {
    const found = words.exec(said.plain);
    if (!found || NOT_YET.test(said.plain.slice(0, found.index))) continue;
    const own = projectIn(said, known);
    const pronoun = own ? null : IT_IS.exec(said.plain);
    const project = own ?? (pronoun && previous ? projectIn(previous, known) : undefined);
    if (project === undefined) return undefined;
    const told = sentenceFrom(said, (pronoun ?? OPENING.exec(said.plain))?.[0].length ?? 0);
    return {
      kind: "status",
      project: project.name,
      health,
      body: pronoun
        ? written(told, project.name).replace(`${project.name} are `, `${project.name} is `)
        : written(told),
      lines: [...new Set([...(pronoun && previous ? previous.lines : []), ...said.lines])],
      sure: project.certain && !UNSURE.test(said.plain.replace(" still ", " ")),
    };
  }
  return undefined;
}

/** Whether a sentence gives some project's health, even one whose name we do not know. */
export function tellsHealth(sentence: Sentence): boolean {
  return (
    moodOf(sentence) !== "question" &&
    /track|schedule|risk|slip|delayed/.test(sentence.plain) &&
    HEALTH.some(([, words]) => words.test(sentence.plain))
  );
}

/** "The billing rewrite" may be only a description, so it is not certain to be what the tracker calls the project. */
function projectIn({ words, plain }: Sentence, { projects }: Known): { name: string; certain: boolean } | undefined {
  const text = words.join(" ");
  const name = projects.find((each) => mentionsOf(each, text).length > 0) ?? TITLED.exec(text)?.[1];
  if (name !== undefined) return { name, certain: true };
  const described = DESCRIBED.exec(plain)?.[1];
  return described === undefined ? undefined : { name: described, certain: false };
}
