import * as prompts from "@clack/prompts";
import { systemClock } from "../../base/clock.ts";
import { messageOf } from "../../base/errors.ts";
import type { Paths } from "../../base/paths.ts";
import { oneLine, printable } from "../../base/terminal-text.ts";
import { detail, plural } from "../../call/describe.ts";
import { openStoredCall } from "../../call/past-calls.ts";
import { Review } from "../../call/review.ts";
import type { Post } from "../../posting/types.ts";
import { paintHeadline, postView } from "../post-view.ts";
import { editText } from "./editor.ts";

/** Skip comes first, so that a stray Return, typed as the call ends, sends nothing. */
const CHOICES = [
  { value: "skip", label: "Skip", hint: "it stays a draft" },
  { value: "send", label: "Send" },
  { value: "edit", label: "Edit in $EDITOR" },
  { value: "retarget", label: "Retarget" },
  { value: "drop", label: "Drop" },
] as const;

type Choice = (typeof CHOICES)[number]["value"];

/** Takes the user through each of a call's unsent posts. */
export async function walkFolder(folder: string, paths: Paths): Promise<void> {
  const review = new Review(openStoredCall(folder, systemClock), paths, process.env, systemClock);
  const id = oneLine(review.call.id);
  prompts.intro(`${plural(review.waiting.length, "draft")} from call ${id}`);
  for (const warning of review.warnings) prompts.log.warn(oneLine(warning));
  try {
    for (const post of review.waiting) if ((await decide(review, post)) === "quit") break;
  } finally {
    await review.close();
  }
  const left = review.waiting.length;
  prompts.outro(left === 0 ? "Nothing is left to review." : `${plural(left, "draft")} kept: \`liaison review ${id}\`.`);
}

async function decide(review: Review, first: Post): Promise<"next" | "quit"> {
  // An edit that was refused is offered again, so that the user's typing is not lost.
  const typing = { body: first.body };
  for (let post: Post | undefined = first; post; ) {
    prompts.log.step(postView(post));
    const choice = await prompts.select<Choice>({ message: `What about ${post.id}?`, options: [...CHOICES] });
    if (prompts.isCancel(choice)) return "quit";
    try {
      post = await carryOut(review, post, choice, typing);
    } catch (error) {
      prompts.log.error(printable(messageOf(error)));
      const { id }: Post = post ?? first;
      post = review.waiting.find((each) => each.id === id);
    }
  }
  return "next";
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
  const [warning] = review.warnings;
  if (warning && (await prompts.confirm({ message: `${oneLine(warning)} Send it?`, initialValue: false })) !== true)
    return post;
  const result = await review.send(post.id);
  if (result.status === "failed") return result;
  return void prompts.log[result.status === "sent" ? "success" : "warn"](`${paintHeadline(result)}: ${detail(result)}`);
}
