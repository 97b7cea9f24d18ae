import { type Clock, within } from "../base/clock.ts";
import { messageOf } from "../base/errors.ts";
import type { Change, Ledger } from "./ledger/ledger.ts";
import type { Courier, Delivery, Message, Post, Ruling } from "./types.ts";

export interface DeliveryParts {
  ledger: Ledger;
  courier: Courier;
  clock: Clock;
}

const SEND_LIMIT = 120_000;
const READ_BACK_LIMIT = 20_000;

/**
 * The only place where anything is written to a destination: `sending` is flushed first, then the write is
 * tried once. False, with nothing sent, if the ledger would not take `sending`. `lastWord` can still stop it
 * while the destination is being made ready.
 */
export async function deliver(
  parts: DeliveryParts,
  post: Post,
  claim: Pick<Change, "by" | "afterCall">,
  lastWord: () => Ruling | undefined,
): Promise<boolean> {
  const { ledger, courier, clock } = parts;
  const reason = claim.by === "user" ? "you approved it" : "nobody objected";
  if (!ledger.change(post, { status: "sending", reason, ...claim })) return false;

  let stopped: Ruling | undefined;
  let givenUp = false;
  const stillWanted = (): boolean => {
    stopped = lastWord();
    // Once the user has been told to check the target, a late write could double what they then post themselves.
    return stopped === undefined && !givenUp;
  };
  const attempt = courier.send(messageOfPost(post), stillWanted).catch((error) => unknown(messageOf(error)));
  const result = (await within(clock, SEND_LIMIT, attempt)) ?? unknown("the destination did not answer");
  givenUp = true;
  record(ledger, post.id, { reason, ...result, ...(result.status === "failed" && stopped), by: "policy" });
  if (result.status === "unknown") await settle(parts, post);
  return true;
}

/** The write may have arrived, so it is never tried again. Reading the target back is all that is safe. */
export async function settle({ ledger, courier, clock }: DeliveryParts, post: Post): Promise<void> {
  const finding = courier.findSent(messageOfPost(post)).catch(() => undefined);
  const receipt = await within(clock, READ_BACK_LIMIT, finding);
  if (receipt) record(ledger, post.id, { status: "sent", reason: "found at the target", by: "policy", receipt });
}

export function messageOfPost({ kind, target, body, health, edit }: Message): Message {
  return { kind, target, body, ...(health && { health }), ...(edit && { edit }) };
}

// Another process may have taken us for dead and marked the post `unknown`; what we saw is the truth.
function record(ledger: Ledger, id: string, change: Change): void {
  for (;;) {
    const post = ledger.state.posts.get(id);
    if (!post || (post.status !== "sending" && post.status !== "unknown") || ledger.change(post, change)) return;
  }
}

function unknown(reason: string): Delivery {
  return { status: "unknown", reason };
}
