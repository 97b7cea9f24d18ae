import { within } from "../base/clock.ts";
import { messageOf } from "../base/errors.ts";
import { messageOfPost } from "./deliver.ts";
import type { OutboxParts } from "./parts.ts";
import type { Message, TargetCheck } from "./types.ts";

export interface AtTarget {
  check: TargetCheck;
  /** Set when a recent message there tells the same news. */
  duplicate: string | undefined;
}

/** Asks the destination about a post's target, reading only, and for no longer than `limit` at each step. */
export async function askTarget(
  { courier, clock, judge }: OutboxParts,
  post: Message,
  limit: number,
): Promise<AtTarget> {
  const message = messageOfPost(post);
  const asking = courier.check(message).catch((error) => unreachable(messageOf(error)));
  const check = (await within(clock, limit, asking)) ?? unreachable("the destination did not answer in time");
  const reading = (): Promise<string[]> => courier.recent(message).catch(() => []);
  const recent = check.outcome === "ok" ? await within(clock, limit, reading()) : [];
  const told = recent?.some((text) => judge.same(message.body, text));
  return { check, duplicate: told ? "a recent message at its target says the same" : undefined };
}

function unreachable(cause: string): TargetCheck {
  return { outcome: "unreachable", reason: `${cause}; \`liaison doctor\` checks it` };
}
