/** The request certainly did not reach the server. The message completes "The server …". */
export class NotDelivered extends Error {}

/** The server no longer knows our session, and so turned the request away unread. */
export class SessionExpired extends NotDelivered {}

/** The answer's stream ended before the answer came. */
export class StreamEnded extends Error {}

/** The server answered with an HTTP error status. */
export class HttpFault extends Error {
  readonly status: number;
  /** The `WWW-Authenticate` header. */
  readonly challenge: string | undefined;

  constructor(status: number, body: string, challenge?: string) {
    super(`answered HTTP ${status}${body ? `: ${body.slice(0, 300)}` : ""}`);
    this.status = status;
    this.challenge = challenge;
  }
}

/** An error and its causes, the outermost first. */
export function causesOf(error: unknown): Error[] {
  const chain: Error[] = [];
  for (let link = error; link instanceof Error && !chain.includes(link); link = link.cause) chain.push(link);
  return chain;
}

export function findCause<T extends Error>(error: unknown, kind: new (...args: never[]) => T): T | undefined {
  return causesOf(error).find((link): link is T => link instanceof kind);
}
