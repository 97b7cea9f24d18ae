import type { Post } from "./types.ts";

/** Went out without the user, or may have. */
export function sentAutomatically(post: Post): boolean {
  return post.automatic && (post.status === "sending" || post.status === "sent" || post.status === "unknown");
}

export function countsTowardCap(post: Post): boolean {
  return post.status === "held" || sentAutomatically(post);
}

/** Will go nowhere unless the user sends it. That includes a post which silence stopped while it was held. */
export function awaitsUser(post: Post): boolean {
  if (post.status === "blocked") return !post.withheld;
  return post.status === "draft" || post.status === "queued" || post.status === "failed";
}

/** Whether saying the same again would be a duplicate. News that the user dropped stays dropped. */
export function holdsItsNews(post: Post): boolean {
  return post.status === "dropped" ? post.by === "user" : !post.withheld;
}
