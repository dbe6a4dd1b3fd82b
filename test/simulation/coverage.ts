import type { Tally } from "./tally";
import type { World } from "./world";

const OUTCOMES = `
  SELECT what, count(*)::int AS times FROM (
    SELECT 'event ' || type AS what FROM events
    UNION ALL SELECT 'paid ' || purpose || ' by ' || flow FROM payments WHERE effect <> 'mismatch'
    UNION ALL SELECT 'paid in ' || currency FROM payments WHERE effect <> 'mismatch' AND amount > 0
    UNION ALL SELECT 'payment ' || coalesce(failure_code, status::text) FROM payments
      WHERE status IN ('failed', 'unsent')
    UNION ALL SELECT 'payment diverted to credit' FROM payments
      WHERE effect = 'credit' AND purpose <> 'top_up'
    UNION ALL SELECT 'payment carried a remainder' FROM payments
      WHERE effect = 'subscription' AND ("order" ->> 'carried')::bigint > 0
    UNION ALL SELECT 'payment paid after it had failed' FROM payments WHERE paid_at IS NOT NULL
      AND reference IN (SELECT data ->> 'reference' FROM events WHERE type = 'payment.failed')
    UNION ALL SELECT 'renewal retried' FROM (
      SELECT row_number() OVER (PARTITION BY "order" ->> 'subscriptionId', "order" ->> 'version') AS try
      FROM payments WHERE purpose = 'renewal' AND NOT "order" ? 'byHand') tries WHERE try > 1
    UNION ALL SELECT 'renewal denied by the gateway, and paid' FROM payments
      WHERE effect IS NOT NULL AND reference IN (SELECT reference FROM denied)
    UNION ALL SELECT 'subscription ended: ' || end_reason FROM subscriptions WHERE ended_at IS NOT NULL
    UNION ALL SELECT 'refund by ' || source || ' ' || status FROM refunds
    UNION ALL SELECT 'refund as goodwill' FROM refunds WHERE goodwill AND status = 'processed'
    UNION ALL SELECT 'refund overtaken by a chargeback' FROM refunds
      WHERE source = 'operator' AND 'refund_unbooked:' || id IN (SELECT key FROM flags)
    UNION ALL SELECT 'transfer ' || status FROM transfers
    UNION ALL SELECT 'transfer first heard of by ' || source FROM transfers
    UNION ALL SELECT 'order ' || coalesce(failure_code, status::text) FROM payments
      WHERE flow = 'transfer' AND purpose <> 'top_up'
    UNION ALL SELECT 'transfer corrected' FROM refunds WHERE gateway_id = 'misdirected'
    UNION ALL SELECT 'transfer by ' || channel FROM transfers
    UNION ALL SELECT 'invoice corrected' FROM invoices WHERE kind = 'invoice' AND revision > 0
    UNION ALL SELECT kind || ' signed' FROM tax_records t JOIN invoices ON id = invoice_id
      WHERE t.status = 'signed'
    UNION ALL SELECT 'flag ' || kind FROM flags
  ) outcomes GROUP BY what`;

/** Counts what really happened, from the database. */
export async function countOutcomes(world: World): Promise<void> {
  const rows = await world.query<{ what: string; times: number }>(OUTCOMES);
  for (const { what, times } of rows) world.tally.add(what, times);
}

/** So common that even a short run is sure to meet them. */
const ALWAYS = [
  "operations racing on one organization",
  "request repeated under its key",
  "reply replayed",
  "killed before a query",
  "killed after a query",
  "charge answered unknown",
  "webhook dropped",
  "webhook repeated",
  "paid in KES",
  "paid in PHP",
  "paid purchase by checkout",
  "paid purchase by prompt",
  "payment declined",
  "event subscription.changed",
  "event subscription.renewed",
  "event subscription.past_due",
  "event subscription.ended",
  "event refund.succeeded",
  "charged as quoted",
  "paid a quoted purchase",
  "automatic charge",
  "told the next charge by mail",
  "card disputed",
  "transfer booked",
  "reversals judged",
  "renewal brought forward",
  "coupon redeemed",
  "event credit.granted",
  "transfer first heard of by staff",
  "clean-up",
];

const LONG_RUN = 5000;

const IN_A_LONG_RUN = [
  ...["before", "after"].flatMap((when) => [
    `killed ${when} a commit`,
    `killed ${when} a gateway call`,
  ]),
  ...["hang", "delay", "error", "drop", "garbage", "throttle", "decline", "stale"].map(
    (fault) => `gateway ${fault}`,
  ),
  ...["saved_card", "prompt", "credit"].map((flow) => `paid renewal by ${flow}`),
  ...["operator", "gateway", "chargeback"].map((source) => `refund by ${source} processed`),
  ...["suspended", "held", "shortened", "change_withdrawn", "resumed", "activated"].map(
    (type) => `event subscription.${type}`,
  ),
  ...["saved_card", "prompt", "checkout"].map((flow) => `paid change by ${flow}`),
  ...["change", "renewal", "link"].map((bill) => `paid a quoted ${bill}`),
  "paid renewal by checkout",
  ...["purchase", "top_up"].map((purpose) => `paid ${purpose} by transfer`),
  ...["callback", "pull", "statement"].map((source) => `transfer first heard of by ${source}`),
  ...["unmatched", "reversed", "corrected"].map((fate) => `transfer ${fate}`),
  "paid during a trial",
  ...["at a kept price", "at a moved price", "with a coupon", "after a coupon ended"].map(
    (how) => `renewed ${how}`,
  ),
  "prompt sent again",
  "reversals of a whole change judged",
  "renewal met an outage",
  "payment mismatch",
  "payment diverted to credit",
  "payment paid after it had failed",
  "renewal retried",
  "renewal denied by the gateway, and paid",
  "subscription ended: unpaid",
  "refund as goodwill",
  "event refund.failed",
  "flag owed",
  "staff's request repeated under its key",
  "event credit.taken_back",
  "cancelled by staff",
  ...["past_due", "suspended"].map((status) => `grace extended while ${status}`),
  "suspended after extended grace",
  ...["won", "reopened"].map((fate) => `dispute ${fate}`),
  ...["bank", "cheque", "withholding"].map((channel) => `transfer by ${channel}`),
  "transfer refunded by hand",
  "invoice corrected",
  ...["invoice", "credit_note"].map((kind) => `${kind} signed`),
  ...["error", "drop", "garbage"].map((fault) => `DigiTax ${fault}`),
  ...["before", "after"].map((when) => `killed ${when} a call to DigiTax`),
  "refused tax document sent again",
];

/** A run that exercised nothing would pass every check, so it fails here instead. */
export function neverHappened(tally: Tally, operations: number): string[] {
  const expected = operations >= LONG_RUN ? [...ALWAYS, ...IN_A_LONG_RUN] : ALWAYS;
  return expected.filter((what) => !tally.get(what));
}
