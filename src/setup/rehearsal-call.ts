import { randomInt } from "node:crypto";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import type { Clock } from "../base/clock.ts";
import { makePrivateFolder } from "../base/files.ts";
import type { Profile } from "../profile/types.ts";
import { EVENTS_FILE, SPEECH_FILE } from "../transcript/call-layout.ts";

const PEOPLE = [
  { id: 1, full_name: "Alex Example" },
  { id: 2, full_name: "Robin Example" },
] as const;

interface ScriptLine {
  speaker: (typeof PEOPLE)[number];
  text: string;
}

/** A made-up call, written as Tuple's Files generation would write it. */
export class RehearsalCall {
  readonly id: string;
  readonly folder: string;
  readonly userName: string = PEOPLE[0].full_name;
  readonly #clock: Clock;

  constructor(root: string, clock: Clock) {
    const stamp = new Date(clock.now()).toISOString().replace("T", "_").replaceAll(":", "-");
    this.id = `rehearsal-${stamp.slice(0, 19)}`;
    this.folder = join(root, this.id, stamp);
    this.#clock = clock;
    makePrivateFolder(this.folder);
    appendFileSync(join(this.folder, SPEECH_FILE), "", { mode: 0o600 });
    this.#event("recording_started");
    for (const user of PEOPLE) this.#event("user_joined", { user });
  }

  say({ speaker, text }: ScriptLine): void {
    const now = this.#now();
    this.#append(SPEECH_FILE, { start: now, end: now, user_id: speaker.id, text });
  }

  end(): void {
    this.#event("call_ended");
  }

  #event(category: string, fields: object = {}): void {
    this.#append(EVENTS_FILE, { category, time: this.#now(), ...fields });
  }

  #append(file: string, record: object): void {
    appendFileSync(join(this.folder, file), `${JSON.stringify(record)}\n`, { mode: 0o600 });
  }

  #now(): string {
    return new Date(this.#clock.now()).toISOString();
  }
}

/** One agreed decision, bound for a channel of the user's own where they have one. */
export function scriptFor({ routes }: Profile): ScriptLine[] {
  const channel = routes.find(({ kind, manualOnly }) => kind === "chat" && !manualOnly)?.name ?? "#builds";
  // New each time, or the outbox would know the news from the last rehearsal.
  const seconds = randomInt(601, 1200);
  const [alex, robin] = PEOPLE;
  return [
    { speaker: robin, text: "The nightly build timed out again, on the integration step." },
    { speaker: alex, text: `Then let's raise the nightly build timeout to ${seconds} seconds, starting today.` },
    { speaker: robin, text: `Agreed, we raise it to ${seconds} seconds. That's decided.` },
    { speaker: alex, text: `Good. The people in ${channel} will want to know.` },
  ];
}
