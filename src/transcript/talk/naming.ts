import { anyOf, upTo } from "./phrases.ts";
import { sentencesOf } from "./sentences.ts";

const SPOKEN_MARKS = /^(?:dash|hyphen|underscore|slash|dot)$/;
const SHORTENED = new Map([
  ["engineering", "eng"],
  ["infrastructure", "infra"],
  ["development", "dev"],
  ["operations", "ops"],
  ["project", "proj"],
  ["production", "prod"],
]);
const CHANNEL_BEFORE = anyOf(
  "(?:#|hash|hashtag|hash tag|pound|channel|channel called|channel named)$",
  `(?:post|posted|posting|announce|share|mention|tell (?:them|people|everyone|the team)|message|note|heads up|heads-up|let ${upTo(2)}know) ${upTo(4)}(?:in|to|on|into)$`,
  "(?:put|drop|send|say|stick) (?:that|this|it) (?:in|into)$",
);
const CHANNEL_AFTER = /^(?:(?:slack|team|teams|discord) )?(?:channel|room|chat)\b|^(?:on|in) (?:slack|discord|teams)\b/;

/** The words on either side of one mention. */
interface Mention {
  before: string;
  after: string;
}

/** Every place where a name is said, however Whisper spaced, spelled out or hyphenated it. */
export function mentionsOf(name: string, text: string): Mention[] {
  const wanted = piecesOf(name)
    .filter((piece) => piece !== "#")
    .join("");
  const pieces = piecesOf(text);
  const found: Mention[] = [];
  for (const start of wanted === "" ? [] : pieces.keys()) {
    let joined = "";
    for (let end = start; end < pieces.length && wanted.startsWith(joined); end += 1) {
      joined += pieces[end];
      if (joined !== wanted) continue;
      found.push({
        before: pieces.slice(Math.max(0, start - 9), start).join(" "),
        after: pieces.slice(end + 1, end + 5).join(" "),
      });
    }
  }
  return found;
}

/** Whether a channel is spoken of as a channel, and not just with the word that it is named after. */
export function namesChannel(channel: string, text: string): boolean {
  return mentionsOf(channel, text).some(({ before, after }) => {
    if (/\b(?:not|never|out of) (?:[^ ]+ ){0,4}$/.test(`${before} `)) return false;
    if (CHANNEL_AFTER.test(after) || CHANNEL_BEFORE.test(before)) return true;
    // Nobody says "eng API" for anything but the channel.
    return /^#?(?:eng|team|proj|dev)[-_]\w/.test(channel) && /\b(?:in|to|on|tell|ping|let)$/.test(before);
  });
}

function piecesOf(text: string): string[] {
  return sentencesOf(text.replaceAll("#", " hash "))
    .flatMap(({ plain }) => plain.match(/\p{L}+|\p{N}+/gu) ?? [])
    .filter((piece) => !SPOKEN_MARKS.test(piece))
    .map((piece) => (piece === "hash" ? "#" : (SHORTENED.get(piece) ?? piece)));
}
