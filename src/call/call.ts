import { type Cue, cueOf } from "../agent/cues.ts";
import { Inbox } from "../agent/inbox.ts";
import { createSpotter, type Spotter } from "../agent/spotter/index.ts";
import { Turns } from "../agent/turns.ts";
import { Waker } from "../agent/waker.ts";
import type { Clock } from "../base/clock.ts";
import { oneLine } from "../base/terminal-text.ts";
import { Hearing } from "../posting/hearing.ts";
import { createJudge } from "../posting/judge.ts";
import type { Ledger } from "../posting/ledger/ledger.ts";
import { Outbox } from "../posting/outbox.ts";
import type { Rules } from "../posting/rules.ts";
import type { Courier, Post, Proposal } from "../posting/types.ts";
import { createGate } from "../privacy/gate.ts";
import type { Someone } from "../privacy/types.ts";
import type { Profile } from "../profile/types.ts";
import type { CallEvent, Line, Person } from "../transcript/events.ts";
import { isFiller } from "../transcript/filler.ts";
import { formatTime } from "../transcript/line-format.ts";
import { eventNote } from "./event-notes.ts";
import { rulesFor, staggerFor } from "./rules.ts";

export interface CallOptions {
  clock: Clock;
  ledger: Ledger;
  courier: Courier;
  profile: Profile;
  user: Someone | undefined;
  confirmFeed(): Promise<boolean>;
  onSpotted?(proposal: Proposal, post: Post): void;
}

/** The pipeline that a live call and a replay share: events in, through the gate, to the agent and the outbox. */
export class Call {
  readonly hearing: Hearing;
  readonly ledger: Ledger;
  readonly outbox: Outbox;
  readonly turns: Turns;
  /** Who is on the call now, by id. */
  readonly people = new Map<string, Person>();
  /** Why nothing may go automatically, beyond what the settings say. */
  draftsOnly: string | undefined;

  readonly #options: CallOptions;
  #profile: Profile;
  #rules: Rules;
  #spotter: Spotter | undefined;
  #lookedThrough = 0;
  #withheld = false;

  constructor(options: CallOptions) {
    const { clock, ledger, courier, profile, user, confirmFeed } = options;
    this.#options = options;
    this.#profile = profile;
    this.#rules = rulesFor(profile, user);
    this.ledger = ledger;

    const hearing = new Hearing(createGate(this.#rules.privacy), clock);
    const rules = (): Rules => this.rules;
    this.hearing = hearing;
    this.outbox = new Outbox({
      clock,
      ledger,
      courier,
      hearing,
      rules,
      confirmFeed,
      judge: createJudge(hearing, rules),
    });
    if (user) hearing.sources.add(user.name);

    const inbox = new Inbox({
      lines: hearing.lines,
      format: (line) => hearing.format(line),
      overview: () => this.#overview(),
      withheld: () => this.withheld,
    });
    this.turns = new Turns(inbox, new Waker(clock, () => this.#profile.settings.interval));
    this.turns.onEnded.add((seen) => this.#looked(seen?.throughLine ?? 0));
    ledger.onRecord.add((record) => {
      if (record.type === "silence" && !this.withheld) inbox.note("The call is now silent: nothing more can be posted");
      if (record.type !== "status" || record.by === "agent" || record.status === "sending") return;
      inbox.note(`${record.id} is now ${record.status}`);
    });
  }

  get profile(): Profile {
    return this.#profile;
  }

  get rules(): Rules {
    const stagger = staggerFor(this.#options.user, [...this.people.values()]);
    return { ...this.#rules, stagger, draftsOnly: this.#rules.draftsOnly ?? this.draftsOnly };
  }

  /** The model is to be sent nothing more. Once a trip has caused this, no edit to the settings undoes it. */
  get withheld(): boolean {
    const { mode, privacy } = this.#profile.settings;
    this.#withheld ||= this.outbox.silent && privacy.afterTrip === "withhold";
    return this.#withheld || mode === "off";
  }

  take(event: CallEvent): void {
    if (event.type === "joined") this.people.set(event.person.id, event.person);
    if (event.type === "left") this.people.delete(event.person.id);
    const line = this.hearing.take(event);
    if (line) this.#spot([line]);
    if (this.withheld) return;

    const { inbox, waker } = this.turns;
    const note = eventNote(event, this.outbox.silent);
    if (note) inbox.note(`[${formatTime(event.at - (this.hearing.origin ?? 0))}] ${note}`);
    if (event.type === "chat") waker.heard("addressed");
    if (line && !isFiller(line.text)) waker.heard(waker.due ? undefined : this.#cue(line));
  }

  meet(person: Person): void {
    this.people.set(person.id, person);
    this.hearing.meet(person);
  }

  setProfile(profile: Profile): void {
    this.#profile = profile;
    this.#rules = rulesFor(profile, this.#options.user);
    this.hearing.configure(this.#rules.privacy);
  }

  /** The built-in spotter takes the agent's place, from the last line that the agent dealt with. */
  useSpotter(on: boolean): void {
    if (on === (this.#spotter !== undefined)) return;
    this.#spotter = on ? createSpotter(() => this.#profile) : undefined;
    this.#spot(this.hearing.lines.slice(this.#lookedThrough));
  }

  /** The call is over. Whatever is proposed from here on can only become a draft. */
  stop(): void {
    if (this.#spotter) this.#propose(this.#spotter.finish());
    this.#spotter = undefined;
    this.outbox.close();
    this.hearing.stop();
    this.turns.waker.stop();
  }

  #cue(line: Line): Cue | undefined {
    const cue = cueOf(line, this.hearing.lines.slice(Math.max(0, line.n - 9), line.n - 1));
    return cue === "addressed" || !this.outbox.silent ? cue : undefined;
  }

  #spot(lines: readonly Line[]): void {
    const spotter = this.#spotter;
    if (spotter) this.#propose(lines.flatMap((line) => spotter.hear(line)));
  }

  #propose(proposals: readonly Proposal[]): void {
    for (const proposal of proposals) {
      this.outbox.propose(proposal, "spotter").then(
        (post) => {
          this.#options.onSpotted?.(proposal, post);
          this.#looked(this.hearing.lines.length);
        },
        // The only refusal is of a call that has had too many proposals, and the spotter has nobody to tell.
        () => {},
      );
    }
    this.#looked(this.hearing.lines.length);
  }

  #looked(throughLine: number): void {
    this.#lookedThrough = Math.max(this.#lookedThrough, throughLine);
    this.outbox.releaser.agentLooked(throughLine);
  }

  #overview(): string[] {
    const { user } = this.#options;
    const speakers = this.hearing.lines.slice(-200).map(({ speaker }) => speaker);
    const others = this.people.size > 0 ? [...this.people.values()].map(({ name }) => name) : speakers;
    const names = new Set([...(user ? [user.name] : []), ...others]);
    const posts = this.ledger.posts.filter((post) => !post.withheld).slice(-20);
    return [
      `On the call: ${[...names].join(", ") || "nobody known yet"}.`,
      ...(this.outbox.silent ? ["The call is silent: nothing more can be posted."] : []),
      ...posts.map(({ id, status, target, body }) => `${id} (${status}) to ${target}: ${body.slice(0, 200)}`),
    ].map(oneLine);
  }
}
