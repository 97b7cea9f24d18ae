import { anyOf } from "../../transcript/talk/phrases.ts";

/** Before a report, makes it a condition, a wish or a denial. */
export const NOT_YET = anyOf(
  "if|once|when|after|until|before|whether|unless|as soon as|assuming|make sure|check|thought|hope|not|pretend|says?|doubt",
);

/** Makes a report a guess, hearsay, an intention or old news. */
export const UNSURE = anyOf(
  "i think|i believe|i guess|i assume|pretty sure|probably|should be|seems|looks like|still|apparently|supposedly|i heard|mostly|almost",
  "last (?:month|year|quarter)|(?:weeks|months|years|while|ages) ago",
);
