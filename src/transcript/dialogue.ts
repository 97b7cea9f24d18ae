import type { CallEvent } from "./events.ts";
import { endsSentence, isCapitalised, type Labelled, labelOf, Speakers, UNKNOWN_SPEAKER } from "./speakers.ts";
import { paced, STAMP, Timeline } from "./times.ts";

interface Row {
  /** Without its bullet, line number and time. */
  text: string;
  stamp: string | undefined;
  label: Labelled | undefined;
}

interface Turn {
  at: number | undefined;
  speaker: string;
  text: string;
  /** Set for a note such as "Dana joined the call", which nobody said. */
  movement?: "joined" | "left";
}

const HEADER_FIELD =
  /^(?:title|date|time|when|duration|length|participants?|attendees|present|speakers|people|agenda|subject|topic|location|room|language|source|tags|created|generated|exported|recorded|started|ended|start|end|id|(?:[\w ]+ )?(?:transcript|transcription|recording|meeting|call|export|report)(?: (?:id|title|name|date|notes|type|duration|transcript|started|ended|(?:of|with|for) .*|[-–—\d].{4,}))?)(?: (?:at|on|by|from|time))?$/i;
const ABOUT_THE_FILE = /\b(?:transcri\w+|export\w*|generated|record(?:ed|ing)|meeting|call|notes)\b/i;
const MOVEMENT = /^[*_([]{0,2}([^:*_]{1,60}?) (?:has )?(joined|left)(?: the (?:call|meeting|room))?\.?[*_)\]]{0,2}$/;

/** `Name: text` lines in any dress: timed, numbered, bulleted or bold. Empty if the text is no dialogue. */
export function readDialogue(lines: string[]): CallEvent[] {
  const rows = rowsOf(lines);
  const speakers = new Speakers(rows.flatMap(({ label }) => label?.name ?? []));
  const timeline = new Timeline();
  const turns: Turn[] = [];
  const preamble: string[] = [];
  let open: Turn | undefined;
  let pending: string | undefined;
  let unlabelled = 0;

  for (const [index, { text, label, stamp: own }] of rows.entries()) {
    const stamp = own ?? pending;
    // A time on a line of its own belongs to what follows.
    pending = text === "" ? stamp : undefined;
    if (!/[\p{L}\p{N}]/u.test(text)) continue;
    const fresh = endsSentence(rows[index - 1]?.text ?? "");
    const isField =
      !open && label && HEADER_FIELD.test(label.name) && !(own && label.text) && !speakers.recurs(label.name);
    if (isField || (/^#{1,6} /.test(text) && (fresh || !/^# [a-z]/.test(text)))) continue;

    const at = (): number | undefined => (stamp ? timeline.at(stamp) : undefined);
    const [, mover, movement] = (!label && (own || /^[*_([]/.test(text)) && MOVEMENT.exec(text)) || [];
    if (label && ((own && isCapitalised(label.name)) || speakers.isName(label.name, fresh || own !== undefined))) {
      open = { at: at(), speaker: speakers.spelling(label.name), text: label.text };
      turns.push(open);
    } else if (mover && isCapitalised(mover) && (movement === "joined" || movement === "left")) {
      turns.push({ at: at(), speaker: mover, text: "", movement });
    } else if (own && /^[[(]|^\*/.test(lines[index]?.trim() ?? "")) {
      open = { at: at(), speaker: open?.speaker ?? UNKNOWN_SPEAKER, text };
      turns.push(open);
    } else if (open) {
      // A wrapped line can start with a time of day, which is then part of what was said.
      open.text += `${open.text && " "}${own ? lines[index]?.trim() : text}`;
      unlabelled++;
    } else preamble.push(text);
  }

  if (isDocument(turns, preamble.length, unlabelled)) return [];
  // An excerpt can start in the middle of someone's turn. A title is not a sentence.
  const cutOff = preamble.filter((text) => endsSentence(text) && text.includes(" ") && !ABOUT_THE_FILE.test(text));
  if (cutOff.length > 0) turns.unshift({ at: undefined, speaker: UNKNOWN_SPEAKER, text: cutOff.join(" ") });
  return paced(turns.filter(({ text, movement }) => text || movement)).map(({ movement, ...turn }) =>
    movement
      ? { type: movement, at: turn.at, person: { id: turn.speaker, name: turn.speaker } }
      : { type: "speech", ...turn },
  );
}

/** Prose and code have the odd "Label: text" too, but late, far apart, and seldom the same label twice. */
function isDocument(turns: Turn[], preamble: number, unlabelled: number): boolean {
  if (turns.some(({ at }) => at !== undefined)) return false;
  const distinct = new Set(turns.map(({ speaker }) => speaker)).size;
  return (
    turns.length === 0 ||
    (preamble > 0 &&
      preamble + unlabelled > 3 * turns.length &&
      distinct * 2 > turns.length &&
      (preamble > 2 || distinct === turns.length))
  );
}

const LEAD_IN = /^(?:> ?){0,3}(?:[-*+•–—] +|\d{1,6}[.)] +)?(?:[*_]{0,2}L\d{1,7} +)?/;
const SPAN = `(${STAMP})(?: ?(?:-+>?|–) ?${STAMP})?`;
const TIME_FIRST = new RegExp(
  String.raw`^(?:#{1,6} )?[*_\x60]{0,3}[[(]? ?${SPAN} ?[\])]?(?:[*_\x60]{1,3})?(?:$|:? +(?:[-–—|] +)?|(?<=\]))`,
);
const TIME_AFTER_NAME = new RegExp(
  String.raw`^(?:#{1,6} )?[*_]{0,3}([^:*[\]]{1,80}?)[*_]{0,3}:? {1,8}(?:[-–—|@] )?([[(]?)${SPAN}[\])]?[*_]{0,3}(:[*_]{0,3}(?: |$)|$|(?<=[\])]) )`,
);

/** "10:30" or "Dana 10:30" alone on a line heads a turn only in a file that starts that way. Elsewhere it was said. */
function rowsOf(lines: string[]): Row[] {
  const rows = lines.map(rowOf);
  const isBareHead = ({ stamp, label, text }: Row, index: number): boolean =>
    stamp !== undefined && (label?.text ?? text) === "" && /[\dMm]$/.test(lines[index] ?? "");
  const first = rows.findIndex(({ stamp, label }) => stamp || (label && !HEADER_FIELD.test(label.name)));
  const opening = rows[first];
  if (!opening || isBareHead(opening, first)) return rows;
  return rows.map((row, index) =>
    isBareHead(row, index) ? { text: lines[index]?.trim() ?? "", stamp: undefined, label: undefined } : row,
  );
}

function rowOf(line: string): Row {
  const bare = line.trim().replace(LEAD_IN, "");
  const timed = TIME_FIRST.exec(bare);
  if (timed) {
    const text = bare.slice(timed[0].length);
    return { text, stamp: timed[1], label: labelOf(text) };
  }
  const [matched, name = "", bracket, stamp, end = ""] = TIME_AFTER_NAME.exec(bare) ?? [];
  // "Dana: 10:30" is an answer, where "Dana 10:30" heads what she says next.
  const isAnswer = !bracket && bare.includes(`${name}:`);
  if (
    matched &&
    !isAnswer &&
    !HEADER_FIELD.test(name) &&
    /\p{L}/u.test(name) &&
    (isCapitalised(name) || (bracket && end.startsWith(":")))
  )
    return { text: bare, stamp, label: { name: name.trim(), text: bare.slice(matched.length).trim() } };
  return { text: bare, stamp: undefined, label: labelOf(bare) };
}
