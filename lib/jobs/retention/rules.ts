import { SESSION_DAYS } from "@/lib/identity/session-cookie";
import { Prisma } from "@/lib/platform/db/generated/client";
import { firstIdAt } from "@/lib/platform/ids";
import { HISTORY_DAYS } from "@/lib/platform/settings/environment";

const { sql, raw } = Prisma;

/** Rows that the nightly job removes. */
export interface Rule {
  days: number;
  /** Someone may want to look back at it, so RETENTION_DAYS lengthens the period. */
  history?: true;
  /** An indexed column, in whose order the table is read. */
  walk: string;
  /** Whether the row `old` may go, when the period reaches back to `cutoff`. */
  due(cutoff: Date, days: number): Prisma.Sql;
}

const before =
  (time: string): Rule["due"] =>
  (cutoff) =>
    sql`${raw(time)} < ${cutoff}`;

/** The schedule runs these again, or `requeueUnfinished` does. Other failed jobs need a person. */
const REPLACED_TASKS = [
  "requeue_unfinished",
  "catch_up",
  "fold_counts",
  "pull_paybill",
  "prune_expired",
  "sweep_payments",
  "check_payment",
  "check_refunds",
  "book_transfers",
  "sign_invoice",
  "advance_subscription",
];

const REMOVED: Record<string, Rule> = {
  events: {
    days: HISTORY_DAYS,
    history: true,
    walk: "id",
    // The id holds real time, where a test clock may have set the date. An organization's newest
    // event stays, because `rebook` reads from it how far the books had got.
    due: (cutoff) => sql`id < ${firstIdAt("evt", cutoff)} AND created_at < ${cutoff}
      AND old.id < (SELECT max(id) FROM events WHERE organization_id = old.organization_id)
      AND NOT EXISTS (
        SELECT FROM webhook_deliveries JOIN webhook_endpoints endpoint ON endpoint.id = endpoint_id
        WHERE event_id = old.id AND delivered_at IS NULL AND endpoint.removed_at IS NULL)`,
  },
  api_tokens: {
    days: HISTORY_DAYS,
    history: true,
    walk: "id",
    due: before("least(revoked_at, expires_at)"),
  },
  invitations: { days: HISTORY_DAYS, history: true, walk: "id", due: before("expires_at") },
  staff_invitations: { days: HISTORY_DAYS, history: true, walk: "id", due: before("expires_at") },
  sent_mails: {
    days: 400,
    history: true,
    walk: "id",
    due: (cutoff) => sql`id < ${firstIdAt("mail", cutoff)} AND created_at < ${cutoff}`,
  },
  inbound_webhooks: {
    days: 90,
    history: true,
    walk: "received_at",
    // News of a payment that the gateway did not confirm is left to the sweep, and never applied.
    due: (cutoff) => sql`received_at < ${cutoff} AND (
      applied_at IS NOT NULL OR hint ->> 'about' = 'payment' AND NOT EXISTS (
        SELECT FROM graphile_worker.jobs job WHERE job.key = 'apply_webhook:' || old.key))`,
  },
  // Until then, a link in an old mail can still say that it was paid or has expired.
  pay_links: {
    days: 90,
    history: true,
    walk: "expires_at",
    // A link expires by its organization's time, and a test clock stands still.
    due: (cutoff, days) => sql`expires_at < ${cutoff} AND NOT EXISTS (
      SELECT FROM organizations WHERE id = old.organization_id
        AND test_clock <= old.expires_at + make_interval(days => ${days}::int))`,
  },
  "graphile_worker._private_jobs": {
    days: 30,
    history: true,
    walk: "id",
    due: (cutoff) => sql`attempts >= max_attempts AND locked_at IS NULL AND run_at < ${cutoff}
      AND task_id IN (
        SELECT id FROM graphile_worker._private_tasks WHERE identifier = ANY (${REPLACED_TASKS}::text[]))`,
  },
  sessions: { days: SESSION_DAYS, walk: "id", due: before("last_seen_at") },
  idempotency_keys: { days: 7, walk: "created_at", due: before("created_at") },
  payment_attempts: { days: 1, walk: "reference", due: before("opened_at") },
  approaches: { days: 1, walk: "person_id", due: before("created_at") },
  password_resets: { days: 0, walk: "hash", due: before("expires_at") },
  email_confirmations: { days: 0, walk: "hash", due: before("expires_at") },
  rate_limits: { days: 0, walk: "key", due: (cutoff) => sql`expire < ${cutoff.getTime()}::bigint` },
};

/** Tables that the job leaves alone, by the reason why. */
const KEPT = {
  books: [
    "organizations",
    "subscriptions",
    "periods",
    "past_changes",
    "payments",
    "payment_methods",
    "refunds",
    "disputes",
    "transfers",
    "transfer_reversals",
    "ledger_entries",
    "invoices",
    "invoice_counters",
    "tax_records",
    "revenue_changes",
    "coupons",
  ],
  // A resolved flag also keeps the same trouble from being raised again.
  audit: [
    "actions",
    "action_outcomes",
    "action_addresses",
    "flags",
    "service_keys",
    "webhook_endpoints",
  ],
  untilSomeoneRemovesIt: ["users", "external_identities", "memberships", "staff", "mail_stops"],
  untilBooked: ["waiting_reversals"],
  withItsEvent: ["webhook_deliveries"],
  doesNotGrow: [
    "catalogs",
    "installation",
    "gateway_checks",
    "gateway_pace",
    "daraja_apps",
    "metric_counts",
    "worker_heartbeats",
    "_prisma_migrations",
    "graphile_worker.migrations",
    "graphile_worker._private_tasks",
    "graphile_worker._private_job_queues",
    "graphile_worker._private_known_crontabs",
  ],
};

/** Every table is in one of the two, and in docs/operating/retention.md. */
export const RETENTION = { removed: REMOVED, kept: KEPT };
