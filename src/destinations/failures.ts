export type Cause = "sign-in" | "permission" | "missing" | "rate-limit" | "invalid" | "offline";

// A bare number counts as an HTTP status only on its own, so that ticket API-404 is not taken for one.
const status = (codes: string): string => String.raw`(?<![\w#/.-])(?:${codes})(?![\w/-])`;

const anyOf = (...patterns: string[]): RegExp => new RegExp(patterns.join("|"), "i");

/** The vendor may have stored the post before things went wrong, whatever else the error says. */
const DOUBT = anyOf(
  status(String.raw`5\d\d|408`),
  "time[d_ ]{0,2}out|deadline|internal[_ ](server[_ ])?error|fatal_error|server error|unavailable|bad gateway",
  String.raw`ECONNRESET|connection reset|EPIPE|hang up|\bEOF\b|aborted|terminated|parsing error|not valid JSON`,
  String.raw`output (schema|validation)|structured content|\b(was|were|been) (created|posted|sent|saved|added)\b`,
);

const CAUSES: [Cause, RegExp][] = [
  ["rate-limit", anyOf(status("429"), "rate[_ ]?limit|too many requests")],
  [
    "permission",
    anyOf(
      status("403"),
      "forbidden|permission denied|(insufficient|missing|required) (permission|privilege|access|scope)|access denied",
      "not_in_channel|missing_scope|no_permission|not[_ ]allowed|restricted|is_archived|read.only|is locked",
    ),
  ],
  [
    "sign-in",
    anyOf(
      status("401"),
      "unauthori[sz]ed|authentication (failed|required)|not (authenticated|logged in)|bad credentials",
      "invalid_auth|not_authed|token_(revoked|expired)|account_inactive|token (is |has )?(expired|invalid)",
    ),
  ],
  [
    "missing",
    anyOf(status("404"), "not[_ ]?found|does not exist|(could not|cannot) find|unknown (channel|guild|object)"),
  ],
  [
    "invalid",
    anyOf(
      status("400|409|413|422"),
      "bad request|validation[_ ](error|failed)|invalid[_ ](argument|param|input|blocks|form body)",
      "too[_ ]long|no_text|missing required|unknown tool|snapshot_stale",
    ),
  ],
  ["offline", anyOf("ECONNREFUSED|ENOTFOUND|EAI_AGAIN|connection refused|no such host")],
];

/** Why a request was turned away before it did anything. Undefined when the error does not prove that. */
export function causeOf(said: string): Cause | undefined {
  if (DOUBT.test(said)) return undefined;
  // ENOTFOUND is about the vendor's host, not about the target.
  if (/ENOTFOUND/.test(said)) return "offline";
  return CAUSES.find(([, pattern]) => pattern.test(said))?.[0];
}

export function fixFor(cause: Cause, server: string): string {
  switch (cause) {
    case "sign-in":
      return `Renew the token or sign-in of the server "${server}"`;
    case "permission":
      return `Give the account behind the server "${server}" access to the target`;
    case "missing":
      return `Check that the target exists and that the server "${server}" can see it`;
    case "rate-limit":
      return "Wait a minute";
    case "invalid":
      return "Correct what it names";
    case "offline":
      return "Check the network";
  }
}
