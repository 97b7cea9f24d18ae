import type { Line } from "../../transcript/events.ts";
import { anyOf } from "../../transcript/talk/phrases.ts";
import { sentencesOf } from "../../transcript/talk/sentences.ts";
import { meaningsOf } from "../../transcript/talk/terms.ts";
import { meaningSet } from "../../transcript/talk/vocabulary.ts";
import type { Health } from "../types.ts";

const TROUBLE = "offtrack delay block late behind miss";
const SIGNS: Record<Health, ReadonlySet<string>> = {
  on_track: meaningSet("ontrack green healthy"),
  at_risk: meaningSet(`atrisk risk risky tight yellow amber ${TROUBLE}`),
  off_track: meaningSet(`red ${TROUBLE}`),
};
const WILL_MISS = anyOf("not (?:going to )?(?:make|hit) (?:it|the)|not (?:on track|on schedule)");
const GOES_WELL = anyOf("ahead of (?:schedule|plan)|(?:going|looking) (?:well|good|fine)|in good shape");

/** Whether these lines give a project this health. It recolours the project for everyone, so it must have been said. */
export function tellsHealth(health: Health, lines: readonly Line[]): boolean {
  const said = lines.flatMap(({ text }) => sentencesOf(text));
  if (said.some(({ plain }) => WILL_MISS.test(plain))) return health !== "on_track";
  if (health === "on_track" && said.some(({ plain }) => GOES_WELL.test(plain))) return true;
  return [...meaningsOf(said)].some((meaning) => SIGNS[health].has(meaning));
}
