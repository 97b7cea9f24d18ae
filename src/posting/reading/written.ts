import { type Sentence, sentencesOf } from "../../transcript/talk/sentences.ts";

const MARKUP: readonly [RegExp, string][] = [
  [/<(?:https?:|[#@!])[^<>|\s]{0,500}\|([^<>]{0,300})>/g, "$1"],
  [/\[([^[\]]{0,300})\]\([^()\s]{0,500}\)/g, "$1"],
  [/<\/?(?:p|br|li|div)\b[^<>]{0,200}>/g, "\n"],
  [/<[a-z/@#!][^<>]{0,500}>|https?:\/\/\S+|(?<!\w):[a-z_+][\w+-]{0,40}:/g, " "],
  [/&(?:amp;)?(?= )/g, "and"],
  [/&gt;/g, ">"],
  [/&#39;|&apos;/g, "'"],
  [/&[a-z]{2,6};/g, " "],
  [/(?<!\S)(?:from )?([^\s>]{1,40}) ?(?:->|→|=>) ?/g, "from $1 to "],
  [/[*`~]|(?<!\w)_|_(?!\w)/g, ""],
];

/** The sentences of a post or of a message at a vendor, without Markdown, HTML, mentions, links or emoji codes. */
export function writtenSentences(text: string): Sentence[] {
  let bare = text;
  for (const [pattern, replacement] of MARKUP) bare = bare.replace(pattern, replacement);
  return bare.split("\n").flatMap((row) => sentencesOf(row.replace(/^ {0,8}\d{1,2}[.)] /, "")));
}
