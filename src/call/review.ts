import type { Clock } from "../base/clock.ts";
import { LiaisonError } from "../base/errors.ts";
import type { Paths } from "../base/paths.ts";
import { isCallRunning } from "../launch/lock.ts";
import { readTicket } from "../launch/ticket.ts";
import { dropByHand, findUnsent, revise, sendByHand } from "../posting/by-hand.ts";
import { outgoingFault } from "../posting/judge.ts";
import { awaitsUser } from "../posting/standing.ts";
import type { Message, Post, PostKind } from "../posting/types.ts";
import { loadProfile } from "../profile/load.ts";
import type { Profile } from "../profile/types.ts";
import { localOutside, type Outside, realOutside } from "./outside.ts";
import type { StoredCall } from "./past-calls.ts";
import { rulesFor } from "./rules.ts";

/** What the user can do with one call's unsent posts. It is safe while that call is still running. */
export class Review {
  readonly call: StoredCall;

  readonly #profile: Profile;
  readonly #outside: Outside;
  readonly #clock: Clock;

  constructor(call: StoredCall, paths: Paths, env: NodeJS.ProcessEnv, clock: Clock) {
    this.call = call;
    this.#clock = clock;
    this.#profile = loadProfile(paths);
    this.#outside = isRehearsal(call) ? localOutside(paths.localOutbox) : realOutside(paths, () => this.#profile, env);
  }

  get waiting(): Post[] {
    this.call.ledger.refresh();
    return this.call.ledger.posts.filter(awaitsUser);
  }

  /** What the user must be told before they send anything from this call. */
  get warnings(): string[] {
    const { state, fault } = this.call.ledger;
    const when = isCallRunning(this.call.folder)
      ? "Nothing can be sent until it ends."
      : "Make sure that nothing in it is private.";
    return [
      ...(state.silence
        ? [`This call went silent (${state.silence.reason}). Each post here is from before that. ${when}`]
        : []),
      ...(fault ? [`Take care: ${fault}, so a post shown as unsent may have gone out. Check its target first.`] : []),
    ];
  }

  send(id: string): Promise<Post> {
    const parts = { ledger: this.call.ledger, courier: this.#outside, clock: this.#clock };
    return sendByHand(parts, id, isCallRunning(this.call.folder) ? "running" : "over");
  }

  drop(id: string): Post {
    return dropByHand(this.call.ledger, id);
  }

  /** Gives the new draft that takes its place. */
  async change(id: string, changes: { body?: string; target?: string }): Promise<Post> {
    const old = findUnsent(this.call.ledger, id);
    const body = (changes.body ?? old.body).trim();
    const target = (changes.target ?? old.target).trim();
    if (!body || !target) throw new LiaisonError("empty", `A post needs text and a target, so ${id} is unchanged.`);
    if (body === old.body && target === old.target) return old;

    const kind = target === old.target ? old.kind : kindOf(target, this.#profile, old.kind);
    const message: Message = kind === old.kind ? { ...old, target, body } : { kind, target, body };
    const fault = await outgoingFault(message, rulesFor(this.#profile, undefined));
    if (fault) throw new LiaisonError("blocked", `That cannot be posted: ${fault}. ${id} is unchanged.`);
    return revise(this.call.ledger, id, message, "user");
  }

  close(): Promise<void> {
    return this.#outside.close();
  }
}

function kindOf(target: string, { routes }: Profile, fallback: PostKind): PostKind {
  if (/^(?:[a-z][a-z\d]*-|[\w.-]+\/[\w.-]+#|#)\d+$/i.test(target)) return "ticket";
  if (target.startsWith("#")) return "chat";
  return routes.find(({ name }) => name.toLowerCase() === target.toLowerCase())?.kind ?? fallback;
}

function isRehearsal({ id, folder }: StoredCall): boolean {
  try {
    return readTicket(folder).rehearsal === true;
  } catch {
    return id.startsWith("rehearsal-");
  }
}
