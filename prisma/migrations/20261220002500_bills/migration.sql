ALTER TABLE payments
  ADD COLUMN credit_reserved BIGINT NOT NULL DEFAULT 0,
  ADD COLUMN bill_key TEXT,
  ADD COLUMN pay_link_id TEXT,
  ADD COLUMN receipt_number TEXT;
UPDATE payments SET credit_reserved = credit_applied WHERE status = 'pending' AND credit_applied > 0;
UPDATE payments SET bill_key = concat_ws(':', purpose, "order" ->> 'subscriptionId', "order" ->> 'version',
    CASE WHEN purpose = 'change' THEN concat_ws(':', plan, seats, cycle) END)
  WHERE purpose IN ('renewal', 'change');

ALTER TABLE payment_methods
  ADD COLUMN last_failure TEXT,
  ADD COLUMN recency INTEGER NOT NULL DEFAULT 0;
UPDATE payment_methods SET recency = ranked.recency, last_failure = blocked_reason
FROM (
  SELECT m.id, row_number() OVER (
    PARTITION BY m.organization_id ORDER BY max(p.resolved_at) NULLS FIRST, m.id) AS recency
  FROM payment_methods m LEFT JOIN payments p ON p.method_id = m.id AND p.effect IS NOT NULL
  GROUP BY m.id
) ranked WHERE ranked.id = payment_methods.id;

-- Paying during a trial used to clear trial_end, so a closed period is judged by its payments.
ALTER TABLE periods ADD COLUMN trial BOOLEAN NOT NULL DEFAULT false;
UPDATE periods SET trial = true FROM subscriptions s
WHERE s.id = periods.subscription_id AND CASE WHEN periods.closed
  THEN NOT EXISTS (
    SELECT FROM payments p WHERE p.organization_id = s.organization_id
      AND p.subscription_id = s.id AND p.period_start <= periods.starts_at)
  ELSE periods.ends_at <= s.trial_end END;

CREATE TABLE pay_links (
  id TEXT PRIMARY KEY,
  hash TEXT NOT NULL,
  organization_id TEXT NOT NULL REFERENCES organizations (id),
  subscription_id TEXT NOT NULL,
  after TIMESTAMPTZ(3) NOT NULL,
  created_by TEXT,
  expires_at TIMESTAMPTZ(3) NOT NULL,
  revoked_at TIMESTAMPTZ(3)
);
CREATE UNIQUE INDEX pay_links_hash_key ON pay_links (hash);
CREATE INDEX pay_links_organization_id_idx ON pay_links (organization_id);

-- A yearly renewal is announced 14 days ahead, a week before the step that is waiting.
WITH moved AS (
  UPDATE subscriptions s SET next_step_at = s.next_step_at - interval '168 hours'
  FROM periods p
  WHERE p.subscription_id = s.id AND NOT p.closed AND coalesce(s.scheduled_cycle, p.cycle) = 'yearly'
    AND s.next_step_at = p.ends_at - interval '168 hours'
    AND s.handled_through < p.ends_at - interval '336 hours'
  RETURNING s.organization_id, s.next_step_at
)
SELECT graphile_worker.add_job(
  'advance_subscription', json_build_object('organizationId', o.id), run_at => moved.next_step_at,
  job_key => 'advance_subscription:' || o.id, priority => 2)
FROM moved JOIN organizations o ON o.id = moved.organization_id WHERE o.test_clock IS NULL;
