import type { Speech } from "./events.ts";
import { endsSentence, labelOf, Speakers, UNKNOWN_SPEAKER } from "./speakers.ts";
import { timeOfDay } from "./times.ts";

const CUE_TIME = String.raw`\d{1,3}:\d\d(?::\d\d)?(?:[.,]\d{1,3})?`;
const TIMING = new RegExp(`^(${CUE_TIME}) {0,4}[-–—]{1,2}> {0,4}(${CUE_TIME})(?: +[a-zA-Z]+\\d?:\\S+)*$`);

interface Cue {
  at: number;
  until: number;
  rows: string[];
}

/** WebVTT or SRT. */
export function isCaptions(lines: string[]): boolean {
  const first = lines.findIndex((line) => TIMING.test(line.trim()));
  if (first === -1) return false;
  // What stands above the first cue is not read, so it must not be dialogue.
  const above = lines.slice(0, first).map((line) => line.trim());
  return above.some((line) => /^WEBVTT/i.test(line)) || above.findLast(Boolean) === "1" || !above.some(labelOf);
}

/** A line for each cue, or for each voice in it. A cue that names nobody goes on with the last speaker. */
export function readCaptions(lines: string[]): Speech[] {
  const cues = cuesOf(lines.map((line) => line.trim()));
  const speakers = new Speakers(cues.flatMap(({ rows }) => rows.flatMap((row) => labelOf(spoken(row))?.name ?? [])));
  const speech: Speech[] = [];
  let speaker = UNKNOWN_SPEAKER;
  for (const { at, until, rows } of cues) {
    let open: Speech | undefined;
    for (const row of rows.flatMap((text) => text.split(/(?=<v[ .])/i))) {
      const voice = /^<v(?:\.[^ <>]+)? ([^<>]{1,80})>/i.exec(row)?.[1];
      const text = spoken(row);
      const label = voice ? { name: spoken(voice), text } : labelOf(text);
      const named = label && (voice || speakers.isName(label.name, !open || endsSentence(open.text)));
      if (named) speaker = speakers.spelling(label.name);
      if (open && (!named || (voice && open.speaker === speaker)))
        open.text = `${open.text}${open.text && text && " "}${text}`;
      else {
        open = { type: "speech", at, until, speaker, text: named ? label.text : text };
        speech.push(open);
      }
    }
  }
  return speech.filter(({ text }) => text !== "");
}

/** Cues are found by their timing lines, so blank lines too many or too few lose nothing. */
function cuesOf(lines: string[]): Cue[] {
  const rows = lines.flatMap((text, index) => (text ? { text, afterBlank: !lines[index - 1] } : []));
  const cues: Cue[] = [];
  let inNote = false;
  for (const [index, { text, afterBlank }] of rows.entries()) {
    const [, from, to] = TIMING.exec(text) ?? [];
    const cue = cues.at(-1);
    const next = rows[index + 1];
    if (afterBlank || from) inNote = /^(?:NOTE|STYLE|REGION)(?: |$)/.test(text) && cue?.rows.length !== 0;
    if (from && to) cues.push({ at: timeOfDay(from).time, until: timeOfDay(to).time, rows: [] });
    else if (cue && !inNote) {
      const headsNext = next !== undefined && TIMING.test(next.text);
      const isNumber = /^\d+$/.test(text) && (cue.rows.length > 0 || (afterBlank && !next?.afterBlank));
      const isIdentifier = headsNext && (isNumber || (afterBlank && !next.afterBlank));
      if (!isIdentifier) cue.rows.push(text);
    }
  }
  return cues;
}

const TAG = /<\/?(?:[biu]|c|v|lang|ruby|rt|font)(?:[ .][^<>]{0,200})?>|<\d[\d:.]{4,14}>|\{\\[^{}]{1,40}\}/gi;
const ENTITIES: Readonly<Record<string, string>> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
  nbsp: " ",
  lrm: "",
  rlm: "",
};

function spoken(row: string): string {
  return row
    .replace(TAG, "")
    .replace(/&(amp|lt|gt|quot|apos|nbsp|lrm|rlm|#\d{1,6}|#x[\da-f]{1,5});/g, (_entity, name: string) =>
      name.startsWith("#") ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : (ENTITIES[name] ?? ""),
    )
    .trim()
    .replace(/^(?:>>|-) /, "");
}
