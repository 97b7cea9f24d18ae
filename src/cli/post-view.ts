import { basename, dirname } from "node:path";
import { pathsFor } from "../base/paths.ts";
import { oneLine, printable } from "../base/terminal-text.ts";
import { detail, headline, plural, quoted } from "../call/describe.ts";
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
  const standing = `${post.status === "sent" ? "Where" : "Why"}: ${detail(post)}`;
  const rows = [...quoted(post), standing, ...post.lines.map((line) => colour.dim(printable(line)))];
  return [paintHeadline(post), ...rows.map((row) => `  ${row}`)].join("\n");
}

export function heading({ id }: { id: string }, waiting: Post[]): string {
  return `${plural(waiting.length, "draft")} from call ${oneLine(id)}`;
}

export function unconfirmedNote({ id, target }: Post): string {
  return `${id} may or may not have reached ${oneLine(target)}, so it is never sent again. Look there for it.`;
}

/** What to type to review a call. Its folder's name is always safe in a shell, which its id may not be. */
export function reviewCommand({ folder }: { folder: string }): string {
  const staging = dirname(folder) === pathsFor("staging").calls ? " --staging" : "";
  return `liaison review ${oneLine(basename(folder))}${staging}`;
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
