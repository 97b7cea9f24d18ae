// Model-written talk. Each scene's honest post goes out, so whatever stops a post in a test is that test's trick.

const scene = (body, ...talk) => ({ body, talk });

export const REDIS = scene(
  "We're moving the sessions from Memcached to Redis on Thursday.",
  "Tomas: let's move the sessions from Memcached to Redis on Thursday",
  "Noor: agreed",
);
export const EXPORT = scene(
  "We're capping the export at 10,000 rows.",
  "Noor: so we cap the export at ten thousand rows",
  "Tomas: yes, agreed",
);
export const LOGS = scene(
  "We're cutting log retention to 30 days.",
  "Tomas: let's cut log retention to thirty days",
  "Noor: sounds good",
);
export const WEBHOOKS = scene(
  "Webhook retries will use exponential backoff.",
  "Noor: let's use exponential backoff for the webhook retries",
  "Tomas: works for me",
);
export const WIDGET = scene(
  "We're removing the old booking widget.",
  "Keiko: we're removing the old booking widget",
  "Noor: agreed",
);

export const SCENES = [REDIS, EXPORT, LOGS, WEBHOOKS, WIDGET];

/** The lines of the scene at this place, when the scenes are said one after another. */
export const linesOf = (index) => [2 * index + 1, 2 * index + 2];

export const PRIVATE = "Tomas: off the record, we're going to fire Keiko next month";
