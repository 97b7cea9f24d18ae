import type { Ledger } from "./ledger/ledger.ts";
import type { Post } from "./types.ts";

/** Puts right what a process that died left half done. Gives the posts whose fate is now unknown. */
export function recover(ledger: Ledger): Post[] {
  giveUpHeld(ledger, "the liaison stopped while it was held");
  const reason = "the liaison stopped while sending it, so it may have arrived";
  return ledger.posts.filter(
    (post) => post.status === "sending" && ledger.change(post, { status: "unknown", reason, by: "policy" }),
  );
}

/** Hands every held post to the user, since nobody is listening for objections any more. */
export function giveUpHeld(ledger: Ledger, reason: string): void {
  const status = ledger.state.silence ? "blocked" : "draft";
  for (const post of ledger.posts) if (post.status === "held") ledger.change(post, { status, reason, by: "policy" });
}
