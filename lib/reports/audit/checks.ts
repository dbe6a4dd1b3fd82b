/** Each query returns one row, with the id of what is wrong, for every breach of its rule. */
export const CHECKS: { rule: string; sql: string }[] = [
  {
    rule: "The entries of every posting add up to zero",
    sql: `SELECT posting_id AS id FROM ledger_entries
      GROUP BY posting_id, currency HAVING sum(amount) <> 0`,
  },
  {
    rule: "Every paid payment has an effect, and no other payment has bought anything",
    sql: `SELECT reference AS id FROM payments
      WHERE effect IS DISTINCT FROM 'mismatch'
        AND (status IN ('paid', 'refunded')) <> (effect IS NOT NULL)`,
  },
  {
    rule: "Every payment is posted once, for its amount, to the account of its effect",
    sql: `SELECT p.reference AS id FROM payments p
      LEFT JOIN (
        SELECT payment_id, count(DISTINCT posting_id) AS postings,
          coalesce(sum(amount) FILTER (WHERE account = 'gateway'), 0) AS received,
          coalesce(sum(amount) FILTER (WHERE account = 'credit'), 0) AS credit,
          bool_or(account = 'subscription_sales') AS bought_time
        FROM ledger_entries WHERE kind = 'payment' GROUP BY payment_id
      ) posted ON posted.payment_id = p.id
      -- A change pays for periods paid ahead too, which a coupon may not reach.
      CROSS JOIN LATERAL (SELECT (p.price = 0 AND p.purpose <> 'change') IS TRUE AS is_free) period
      WHERE CASE WHEN period.is_free AND p.amount + p.credit_applied = 0 OR p.effect IS NULL
          OR (p.effect = 'mismatch' AND p.received_amount = 0)
        THEN posted.payment_id IS NOT NULL ELSE
        coalesce(posted.postings, 0) <> 1
        OR posted.received <> p.received_amount
        OR (p.effect <> 'mismatch' AND p.received_amount <> p.amount)
        OR posted.bought_time <> (p.effect = 'subscription' AND NOT period.is_free)
        OR posted.credit <> CASE p.effect
          WHEN 'credit' THEN -p.amount WHEN 'subscription' THEN p.credit_applied ELSE 0 END
      END`,
  },
  {
    rule: "Every paid payment has one invoice for its amount, and no other has any",
    sql: `SELECT p.reference AS id FROM payments p
      LEFT JOIN invoices i ON i.payment_id = p.id AND i.kind = 'invoice' AND i.revision = 0
      WHERE i.total IS DISTINCT FROM CASE WHEN p.effect <> 'mismatch' THEN p.amount END`,
  },
  {
    rule: "A corrected invoice replaces one that is credited in full, and moves no money",
    sql: `SELECT fresh.id FROM invoices fresh, LATERAL (
        SELECT sum(CASE kind WHEN 'invoice' THEN total ELSE -total END) AS standing,
          sum(total) FILTER (WHERE kind = 'credit_note' AND refund_id IS NULL) AS cancelled
        FROM invoices WHERE payment_id = fresh.payment_id AND revision = fresh.revision - 1
      ) replaced
      WHERE fresh.kind = 'invoice' AND fresh.revision > 0
        AND (standing, cancelled) IS DISTINCT FROM (0, fresh.total)`,
  },
  {
    rule: "KRA has our total and VAT, but for a cent of VAT on a part credit",
    sql: `SELECT i.id FROM tax_records t JOIN invoices i ON i.id = t.invoice_id
      JOIN invoices sale ON (sale.payment_id, sale.revision, sale.kind)
        = (i.payment_id, i.revision, 'invoice')
      WHERE t.status = 'signed' AND (
        (t.signature ->> 'total')::bigint <> i.total
        OR abs((t.signature ->> 'vat')::bigint - (i.content -> 'vat' ->> 'amount')::bigint)
          > (i.total < sale.total)::int)`,
  },
  {
    rule: "Every invoice's lines add up to its total",
    sql: `SELECT id FROM invoices WHERE total IS DISTINCT FROM
      (SELECT sum((line ->> 'amount')::bigint) FROM jsonb_array_elements(content -> 'lines') line)`,
  },
  {
    rule: "Invoices and credit notes are numbered without gaps",
    sql: `SELECT c.kind::text AS id FROM invoice_counters c LEFT JOIN invoices i USING (kind)
      GROUP BY c.kind HAVING count(i.id) + c.skipped <> c.last
        OR coalesce(max(i.number), 0) NOT BETWEEN c.last - c.skipped AND c.last`,
  },
  {
    rule: "Credit and carried amounts agree with the ledger",
    sql: `SELECT o.id FROM organizations o
      LEFT JOIN (
        SELECT organization_id,
          -sum(amount) FILTER (WHERE account = 'credit') AS credit,
          sum(amount) FILTER (WHERE account = 'carried') AS carried
        FROM ledger_entries WHERE account IN ('credit', 'carried') GROUP BY organization_id
      ) ledger ON ledger.organization_id = o.id
      WHERE o.credit_balance <> coalesce(ledger.credit, 0)
        OR o.carried_amount <> coalesce(ledger.carried, 0)`,
  },
  {
    rule: "Reserved credit is what open charges hold",
    sql: `SELECT o.id FROM organizations o
      LEFT JOIN payments p ON p.organization_id = o.id AND p.status = 'pending'
      GROUP BY o.id HAVING o.credit_reserved <> coalesce(sum(p.credit_reserved), 0)`,
  },
  {
    rule: "Refunds agree with their payments and with the ledger",
    sql: `SELECT p.reference AS id FROM payments p
      LEFT JOIN (
        SELECT payment_id, sum(amount) AS amount FROM refunds
        WHERE status = 'processed' GROUP BY payment_id
      ) refunded ON refunded.payment_id = p.id
      LEFT JOIN (
        SELECT payment_id, -sum(amount) AS amount FROM ledger_entries
        WHERE kind = 'refund' AND account = 'gateway' GROUP BY payment_id
      ) posted ON posted.payment_id = p.id
      WHERE p.refunded_amount <> coalesce(refunded.amount, 0)
        OR p.refunded_amount <> coalesce(posted.amount, 0)`,
  },
  {
    rule: "Every booked transfer is one paid payment of its organization, for its amount",
    sql: `SELECT t.receipt AS id FROM transfers t LEFT JOIN payments p ON p.id = t.payment_id
      WHERE CASE WHEN t.status = 'booked' OR t.payment_id IS NOT NULL THEN (
        t.status IN ('booked', 'reversed') AND p.flow = 'transfer' AND p.effect IS NOT NULL
        AND p.organization_id = t.organization_id AND p.received_amount <= t.amount
        AND p.received_amount >= t.amount - t.reversed_amount
        AND p.received_amount - p.refunded_amount <= t.amount - t.reversed_amount
      ) IS NOT TRUE END`,
  },
  {
    rule: "Every payment by transfer has a receipt, which no other payment has",
    sql: `SELECT p.reference AS id FROM payments p LEFT JOIN transfers t ON t.payment_id = p.id
      WHERE p.flow = 'transfer' AND p.received_amount > p.refunded_amount AND (
        t.receipt IS NULL OR t.channel = 'paybill' AND EXISTS (
          SELECT FROM payments other WHERE other.receipt_number = p.receipt_number
            AND other.id <> p.id AND other.received_amount > other.refunded_amount))`,
  },
  {
    rule: "Unmatched transfers add up to what suspense holds for them",
    sql: `SELECT 'suspense' AS id
      WHERE (SELECT coalesce(sum(amount - reversed_amount), 0) FROM transfers WHERE status = 'unmatched')
        <> (SELECT coalesce(-sum(amount), 0) FROM ledger_entries
          WHERE organization_id IS NULL AND account = 'suspense')`,
  },
  {
    rule: "An organization has at most one order that awaits a transfer",
    sql: `SELECT organization_id AS id FROM payments WHERE status = 'pending' AND flow = 'transfer'
      GROUP BY organization_id HAVING count(*) > 1`,
  },
  {
    rule: "A live subscription is its organization's latest, and its periods leave no gap",
    sql: `SELECT DISTINCT s.id FROM subscriptions s
      JOIN organizations o ON o.id = s.organization_id
      LEFT JOIN (
        SELECT subscription_id, starts_at,
          lag(ends_at) OVER (PARTITION BY subscription_id ORDER BY starts_at) AS previous_end
        FROM periods WHERE NOT closed
      ) period ON period.subscription_id = s.id
      WHERE s.status <> 'cancelled' AND (
        o.subscription_id IS DISTINCT FROM s.id
        OR period.starts_at IS NULL OR period.starts_at <> period.previous_end
      )`,
  },
];
