import * as prompts from "@clack/prompts";
import { systemClock } from "../../base/clock.ts";
import { messageOf } from "../../base/errors.ts";
import type { Paths } from "../../base/paths.ts";
import { oneLine, printable } from "../../base/terminal-text.ts";
import { detail, plural } from "../../call/describe.ts";
import { openStoredCall } from "../../call/past-calls.ts";
import { Review } from "../../call/review.ts";
import type { Post } from "../../posting/types.ts";
import { heading, paintHeadline, postView, reviewCommand, unconfirmedNote } from "../post-view.ts";
import { editText } from "./editor.ts";

type Choice = "skip" | "send" | "edit" | "retarget" | "drop";

/** Takes the user through each of a call's unsent posts. */
export async function walkFolder(folder: string, paths: Paths): Promise<void> {
  const review = new Review(openStoredCall(folder, systemClock), paths, process.env, systemClock);
  prompts.intro(heading(review.call, review.waiting));
  for (const warning of review.warnings) warn(warning);
  for (const post of review.unconfirmed) warn(unconfirmedNote(post));
  try {
    // Looked up afresh each time, since a running call or another review may add drafts and deal with them.
    const shown = new Set<string>();
    const next = (): Post | undefined => review.waiting.find(({ id }) => !shown.has(id));
    for (let post = next(); post && (await decide(review, post, shown)) !== "quit"; ) post = next();
  } finally {
    await review.close();
  }
  const left = review.waiting.length;
  prompts.outro(
    left === 0 ? "Nothing is left to review." : `${plural(left, "draft")} kept for \`${reviewCommand({ folder })}\`.`,
  );
}

async function decide(review: Review, first: Post, shown: Set<string>): Promise<"next" | "quit"> {
  // An edit that was refused is offered again, so that the user's typing is not lost.
  const typing = { body: first.body };
  for (let post: Post | undefined = first; post; ) {
    const { id }: Post = post;
    shown.add(id);
    prompts.log.step(postView(post));
    const choice = await prompts.select({ message: `What about ${id}?`, options: choices(review) });
    if (prompts.isCancel(choice)) return "quit";
    try {
      post = await carryOut(review, post, choice, typing);
    } catch (error) {
      prompts.log.error(printable(messageOf(error)));
      post = review.waiting.find((each) => each.id === id);
    }
  }
  return "next";
}

/** Skip comes first, so that a stray Return, typed as the call ends, sends nothing. */
function choices({ canSend }: Review): prompts.Option<Choice>[] {
  return [
    { value: "skip", label: "Skip", hint: "it stays a draft" },
    // It keeps its place when refused, so that keys pressed from habit do not land on another choice.
    { value: "send", label: canSend ? "Send" : "Send (not until the silent call ends)" },
    { value: "edit", label: "Edit in $EDITOR" },
    { value: "retarget", label: "Retarget" },
    { value: "drop", label: "Drop" },
  ];
}

/** Gives the post if it still needs a decision. */
async function carryOut(
  review: Review,
  post: Post,
  choice: Choice,
  typing: { body: string },
): Promise<Post | undefined> {
  switch (choice) {
    case "skip":
      return undefined;
    case "drop":
      return void review.drop(post.id);
    case "edit":
      typing.body = editText(typing.body, review.call.folder);
      return review.change(post.id, typing);
    case "retarget": {
      const target = await prompts.text({ message: "Where to?", placeholder: "#channel, ticket id, project or page" });
      return prompts.isCancel(target) || !target ? post : review.change(post.id, { target });
    }
    case "send":
      return send(review, post);
  }
}

async function send(review: Review, post: Post): Promise<Post | undefined> {
  review.call.ledger.refresh();
  const warnings = review.canSend ? review.warnings : [];
  for (const warning of warnings) warn(warning);
  const question = { message: `Send ${post.id} all the same?`, initialValue: false };
  if (warnings.length > 0 && (await prompts.confirm(question)) !== true) return post;

  if (review.canSend) prompts.log.message(`Sending to ${oneLine(post.target)}…`);
  const result = await review.send(post.id);
  if (result.status === "failed") return result;
  return void prompts.log[result.status === "sent" ? "success" : "warn"](`${paintHeadline(result)}: ${detail(result)}`);
}

/** A sentence a line, so that it fits a narrow terminal. */
function warn(text: string): void {
  prompts.log.warn(oneLine(text).replaceAll(". ", ".\n"));
}
