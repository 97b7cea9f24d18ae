import { createSpotter } from "../../../src/agent/spotter/index.ts";
import type { Profile, Route } from "../../../src/profile/types.ts";
import type { Line } from "../../../src/transcript/events.ts";

const route = (kind, name, description, manualOnly = false): Route => ({
  kind,
  name,
  description,
  manualOnly,
  via: [],
  line: 1,
});

export const ROUTES = [
  route("chat", "#eng-api", "the public API: endpoints, webhooks, rate limits, deprecations"),
  route("chat", "#eng-infra", "databases, queues, CI and deploys"),
  route("chat", "#booking", "the booking calendar and reminders"),
  route("chat", "#general", "company-wide announcements only", true),
  route("ticket", "API-", "backend"),
  route("ticket", "CART-", "shop"),
  route("status", "Calendar Rewrite", ""),
];

export function spot(lines: readonly Line[], routes = ROUTES) {
  const spotter = createSpotter(() => ({ routes }) as Profile);
  return [...lines.flatMap((line) => spotter.hear(line)), ...spotter.finish()];
}
