import { meaningOf, meaningSet } from "../../transcript/talk/vocabulary.ts";

interface Area {
  /** What a channel for this area tends to be called, or described as. */
  labels: string;
  parts: string;
  products: string;
}

const AREAS: readonly Area[] = [
  {
    labels: "api backend",
    parts:
      "endpoint webhook pagination rate limit quota sdk payload client header versioning gateway service microservice timeout retry backoff idempotency contract throttle response cursor cors 401 403 404 409 410 422 429 503",
    products: "graphql grpc openapi protobuf rails django fastapi",
  },
  {
    labels: "database infra data storage",
    parts: "schema table column index replica shard backup cache pool retention ttl uuid warehouse pipeline",
    products:
      "postgres mysql sqlite mongo mongodb redis memcached dynamo dynamodb cassandra elasticsearch opensearch clickhouse snowflake bigquery pgbouncer prisma",
  },
  {
    labels: "infra platform ops devops deploy sre",
    parts:
      "cluster server region queue worker cron job production staging canary autoscaling dns cdn bucket certificate container image maintenance downtime pod balancer network host disk memory cpu instance node failover firewall vpc environment rollback",
    products:
      "kubernetes docker terraform helm aws gcp azure lambda s3 sqs kafka rabbitmq nginx cloudflare fargate heroku vercel",
  },
  {
    labels: "ci build tooling infra",
    parts: "runner monorepo repo dependency linter suite nightly e2e review approval library framework",
    products:
      "jenkins circleci buildkite github gitlab eslint biome jest vitest playwright cypress webpack vite npm pnpm yarn typescript python node rust",
  },
  {
    labels: "release launch",
    parts: "hotfix beta flag feature changelog milestone deadline scope sprint",
    products: "launchdarkly",
  },
  {
    labels: "frontend web ui design",
    parts: "browser css component bundle dashboard sidebar modal form onboarding signup theme accessibility homepage",
    products: "react vue svelte angular tailwind redux safari chrome firefox",
  },
  { labels: "mobile app", parts: "notification tablet", products: "ios android swift kotlin flutter" },
  {
    labels: "checkout payment billing",
    parts: "cart invoice refund subscription coupon card tax wallet promo discount basket purchase guest",
    products: "stripe paypal adyen braintree",
  },
  {
    labels: "security auth identity",
    parts: "login session token password permission encryption sso mfa",
    products: "oauth jwt saml okta vault",
  },
  {
    labels: "incident oncall monitoring observability infra",
    parts: "alert oncall metric outage logging tracing slo pager runbook rotation",
    products: "datadog grafana prometheus sentry pagerduty opentelemetry",
  },
];

export const TECHNOLOGIES = meaningSet(AREAS.map(({ products }) => products).join(" "));

const LABELS = new Map<string, ReadonlySet<string>>();
for (const { labels, parts, products } of AREAS) {
  for (const word of `${parts} ${products}`.split(" ")) LABELS.set(meaningOf(word), meaningSet(labels));
}
for (const { labels } of AREAS) {
  for (const label of meaningSet(labels)) if (!LABELS.has(label)) LABELS.set(label, new Set([label]));
}

/** If this word is a part of a software system, the words that label its area: "replica" gives "database". */
export function areaOf(meaning: string): ReadonlySet<string> | undefined {
  return LABELS.get(meaning);
}
