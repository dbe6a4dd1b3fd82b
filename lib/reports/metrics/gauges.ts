import { Prisma } from "@/lib/platform/db/generated/client";

export interface Gauge {
  name: string;
  help: string;
  /** Gives rows of `labels` and `value`, and reads only what is unfinished. */
  query(now: Date): Prisma.Sql;
}

// Every flow has a row, so that an alert sees a zero and not a gap.
const openPayments = (value: Prisma.Sql): Prisma.Sql => Prisma.sql`
  SELECT json_build_object('flow', flow) AS labels, coalesce(value, 0) AS value
  FROM unnest(ARRAY['checkout', 'prompt', 'saved_card']) AS flow LEFT JOIN (
    SELECT flow::text, ${value} AS value FROM payments
    WHERE watch_until IS NOT NULL AND status = 'pending' GROUP BY 1
  ) open USING (flow)`;

export const GAUGES: Gauge[] = [
  {
    name: "nyota_unresolved_payments",
    help: "Payments whose outcome is not known yet.",
    query: () => openPayments(Prisma.sql`count(*)`),
  },
  {
    name: "nyota_oldest_unresolved_payment_seconds",
    help: "The age of the oldest payment whose outcome is not known yet.",
    query: (now) =>
      openPayments(Prisma.sql`extract(epoch FROM ${now}::timestamptz - min(opened_at))`),
  },
  {
    name: "nyota_queue_jobs",
    help: "Jobs that are due, running, waiting to be retried, or out of tries.",
    query: () => Prisma.sql`
      SELECT json_build_object('task', task_identifier, 'state', state) AS labels, count(*) AS value
      FROM graphile_worker.jobs, LATERAL (
        SELECT CASE WHEN locked_at IS NOT NULL THEN 'running'
          WHEN attempts >= max_attempts THEN 'dead'
          WHEN run_at <= now() THEN 'due' ELSE 'retrying' END AS state
      ) job
      WHERE run_at <= now() OR attempts > 0 GROUP BY task_identifier, state`,
  },
  {
    name: "nyota_workers",
    help: "Workers that were heard from in the last ten seconds.",
    query: () => Prisma.sql`
      SELECT '{}'::json AS labels, count(*) AS value
      FROM worker_heartbeats WHERE seen_at > now() - interval '10 seconds'`,
  },
  {
    name: "nyota_open_flags",
    help: "Things that wait for the operator's eyes.",
    query: () => Prisma.sql`
      SELECT '{}'::json AS labels, count(*) AS value FROM flags WHERE resolved_at IS NULL`,
  },
  {
    name: "nyota_undelivered_webhooks",
    help: "Events that an endpoint has not accepted yet.",
    query: () => Prisma.sql`
      SELECT json_build_object('endpoint', id) AS labels, (
        SELECT count(*) FROM webhook_deliveries WHERE endpoint_id = id AND delivered_at IS NULL
      ) AS value FROM webhook_endpoints WHERE removed_at IS NULL`,
  },
];
