import { printable } from "../base/terminal-text.ts";
import { detail, headline, quoted } from "../call/describe.ts";
import type { Post, Status } from "../posting/types.ts";
import { colour } from "./output.ts";

const PAINT: Record<Status, (text: string) => string> = {
  sent: colour.green,
  held: colour.cyan,
  sending: colour.cyan,
  draft: colour.yellow,
  queued: colour.yellow,
  failed: colour.red,
  unknown: colour.red,
  blocked: colour.red,
  dropped: colour.dim,
  duplicate: colour.dim,
};

/** A post in full: its target, its exact text, why it stands as it does, and the lines behind it. */
export function postView(post: Post): string {
  const rows = [...quoted(post), detail(post), ...post.lines.map((line) => colour.dim(printable(line)))];
  return [paintHeadline(post), ...rows.map((row) => `  ${row}`)].join("\n");
}

export function paintHeadline(post: Post): string {
  return colour.bold(PAINT[post.status](headline(post)));
}

/** What `--json` says of a stored post. */
export function postJson(post: Post): Record<string, unknown> {
  const { id, kind, target, body, health, edit, status, reason, confidence, evidence, lines, automatic, receipt } =
    post;
  return { id, kind, target, body, health, edit, status, reason, confidence, evidence, lines, automatic, receipt };
}
