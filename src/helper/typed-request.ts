import type { Clock } from "../base/clock.ts";
import type { CallAction } from "../tuple/types.ts";

const LASTS = 2 * 60_000;

const ASKS_FOR: Record<CallAction["action"], RegExp> = {
  mute: /(?<!\bun[- ]?|\boff )\bmute\b|\b(?:mic|microphone) off\b|\b(?:off|kill|cut) (?:my|the) mic/,
  unmute: /\bun[- ]?mute\b|\boff mute\b|\b(?:mic|microphone) (?:back )?on\b|\bon (?:my|the) mic/,
  "hang-up": /\bhang ?-?up\b|\b(?:leave|end|exit|quit|drop off) (?:the |this )?call\b|\bdisconnect\b/,
  add: /\b(?:add|invite|bring|pull|ring|dial|get)\b/,
  remove: /\b(?:remove|kick|boot|drop)\b/,
  annotate: /\b(?:annotat\w*|highlight\w*|draw\w*|circle|underline|mark|point|box|arrow|label)\b/,
};
const REFUSES = /\b(?:don['’]?t|do not|never|stop|without|why|did|if)\b/;

/** What the user last typed to the agent. It is the only thing that lets the agent act for them. */
export class TypedRequest {
  readonly #clock: Clock;
  #request: { text: string; at: number; spent: Set<string> } | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  set(text: string): void {
    this.#request = { text: text.toLowerCase(), at: this.#clock.elapsed(), spent: new Set() };
  }

  /** The turn that answered it is over. */
  clear(): void {
    this.#request = undefined;
  }

  get open(): boolean {
    return this.#request !== undefined && this.#clock.elapsed() - this.#request.at < LASTS;
  }

  spells(person: string): boolean {
    return this.#request?.text.includes(person.toLowerCase()) ?? false;
  }

  /** Whether the user typed a request for this very action. Each request is good once, but a drawing takes strokes. */
  allows(action: CallAction): boolean {
    const request = this.#request;
    if (!request || !this.open) return false;
    const key = action.action + ("person" in action ? ` ${firstName(action.person)}` : "");
    const asked = request.text
      .split(/[.;!?\n](?:\s|$)/)
      .some((sentence) => ASKS_FOR[action.action].test(sentence) && !REFUSES.test(sentence) && names(sentence, action));
    if (!asked || request.spent.has(key)) return false;
    if (action.action !== "annotate") request.spent.add(key);
    return true;
  }
}

function names(sentence: string, action: CallAction): boolean {
  return !("person" in action) || sentence.split(/[^\p{L}\p{N}]+/u).includes(firstName(action.person));
}

function firstName(person: string): string {
  return /[\p{L}\p{N}]{2,}/u.exec(person.toLowerCase())?.[0] ?? " ";
}
