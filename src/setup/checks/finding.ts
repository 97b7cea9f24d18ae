/** A `warning` leaves the liaison working, though less well. A `failure` does not. */
export type Finding =
  | { check: string; status: "ok"; detail: string }
  | { check: string; status: "warning" | "failure"; detail: string; fix: string };

export function ok(check: string, detail: string): Finding {
  return { check, status: "ok", detail };
}

export function warning(check: string, detail: string, fix: string): Finding {
  return { check, status: "warning", detail, fix };
}

export function failure(check: string, detail: string, fix: string): Finding {
  return { check, status: "failure", detail, fix };
}
