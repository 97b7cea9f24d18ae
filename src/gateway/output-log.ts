import { oneLine } from "../base/terminal-text.ts";
import type { UsableServer } from "./types.ts";

const KEPT = 64 * 1024;
const SHORTEST_SECRET = 8;

/** The end of a server's stderr, with the secrets from its own entry hidden. */
export class OutputLog {
  readonly #secrets: string[];
  #text = "";

  constructor(server: UsableServer) {
    const values = server.type === "stdio" ? Object.entries({ ...server.inherited?.(), ...server.env }) : [];
    this.#secrets = values
      .filter(
        ([name, value]) => /token|secret|key|pass|auth|header|cookie/i.test(name) && value.length >= SHORTEST_SECRET,
      )
      .map(([, value]) => value);
  }

  /** Gives the text back as it may be shown. */
  add(text: string): string {
    this.#text += text;
    if (this.#text.length > 2 * KEPT) this.#text = this.#text.slice(-KEPT);
    return this.#hide(text);
  }

  text(): string {
    return this.#hide(this.#text).slice(-KEPT);
  }

  /** A clause for an error message, or nothing. A stack trace ends in frames, so those are passed over. */
  lastWords(): string {
    const lines = this.text()
      .split("\n")
      .filter((line) => /\w/.test(line) && !/^\s+at |^Node\.js v/.test(line));
    return lines.length > 0 ? `, saying: ${oneLine(lines.slice(-4).join(" | ")).slice(-400)}` : "";
  }

  #hide(text: string): string {
    return this.#secrets.reduce((shown, secret) => shown.replaceAll(secret, "[hidden]"), text);
  }
}
