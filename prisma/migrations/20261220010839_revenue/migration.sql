CREATE TABLE revenue_changes (
  organization_id TEXT NOT NULL REFERENCES organizations (id),
  at TIMESTAMPTZ(3) NOT NULL,
  currency "Currency" NOT NULL,
  yearly BIGINT NOT NULL,
  month DATE NOT NULL,
  previous BIGINT NOT NULL,
  opening BIGINT NOT NULL,
  counted_before BOOLEAN NOT NULL,
  PRIMARY KEY (organization_id, at)
);

-- Fills in what follows from an organization's earlier rows, and drops a row that changes nothing.
CREATE FUNCTION place_revenue_change() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  latest revenue_changes;
BEGIN
  SELECT * INTO latest FROM revenue_changes
  WHERE organization_id = NEW.organization_id ORDER BY at DESC LIMIT 1;
  NEW.previous := coalesce(latest.yearly, 0);
  IF NEW.yearly = NEW.previous THEN RETURN NULL; END IF;
  NEW.month := date_trunc('month', NEW.at AT TIME ZONE
    CASE NEW.currency WHEN 'KES' THEN 'Africa/Nairobi' WHEN 'PHP' THEN 'Asia/Manila' END);
  NEW.opening := CASE WHEN latest.month = NEW.month THEN latest.opening ELSE NEW.previous END;
  NEW.counted_before := NEW.opening > 0 OR coalesce(latest.counted_before, false);
  RETURN NEW;
END $$;

CREATE TRIGGER place_revenue_change BEFORE INSERT ON revenue_changes
  FOR EACH ROW EXECUTE FUNCTION place_revenue_change();

-- Periods do not say when they were replaced or held, but every event carries the subscription.
WITH told AS (
  SELECT e.organization_id, e.id, e.created_at, e.type, e.actor, e.data, s.ended_at,
    (e.data ->> 'currentPeriodStart')::timestamptz AS period_start,
    lag(e.data) OVER (PARTITION BY e.organization_id ORDER BY e.created_at, e.id) AS earlier
  FROM events e LEFT JOIN subscriptions s ON s.id = e.data ->> 'id'
  WHERE e.type LIKE 'subscription.%'
), figures AS (
  SELECT organization_id, 1 AS stage, created_at AS written_at, id,
    -- What time alone did counts from when it was due, however late the worker noted it.
    CASE
      WHEN type = 'subscription.ended' THEN least(created_at, ended_at)
      WHEN actor ->> 'type' = 'system'
        AND period_start >= (earlier ->> 'currentPeriodEnd')::timestamptz
        AND period_start < (earlier ->> 'paidThrough')::timestamptz THEN period_start
      ELSE created_at
    END AS at,
    CASE WHEN data ->> 'status' IN ('active', 'past_due')
        AND ((data ->> 'currentPeriodEnd')::timestamptz <= (data ->> 'trialEnd')::timestamptz) IS NOT TRUE
      THEN round((data ->> 'amount')::numeric * 100)::bigint
        * CASE data ->> 'billingCycle' WHEN 'monthly' THEN 12 ELSE 1 END
      ELSE 0
    END AS yearly
  FROM told
  UNION ALL
  -- Then the present, the periods paid ahead, and a cancellation that is waiting.
  SELECT s.organization_id, 2, edge.at, p.id, edge.at, edge.yearly
  FROM subscriptions s
  JOIN organizations o ON o.id = s.organization_id AND o.held_at IS NULL
  JOIN periods p ON p.subscription_id = s.id AND NOT p.closed,
  LATERAL (
    SELECT p.starts_at,
      CASE WHEN p.trial THEN 0 WHEN p.cycle = 'monthly' THEN p.price * 12 ELSE p.price END
    UNION ALL
    SELECT p.ends_at, 0 WHERE s.cancel_at_period_end AND NOT EXISTS (
      SELECT FROM periods WHERE subscription_id = s.id AND NOT closed AND starts_at > p.starts_at)
  ) edge (at, yearly)
  WHERE s.status IN ('active', 'past_due')
), in_order AS (
  SELECT organization_id, yearly, max(at) OVER turn AS at, row_number() OVER turn AS place
  FROM figures
  WINDOW turn AS (PARTITION BY organization_id ORDER BY stage, written_at, id)
)
INSERT INTO revenue_changes (organization_id, at, currency, yearly)
SELECT DISTINCT ON (organization_id, at) organization_id, at, currency, yearly
FROM in_order JOIN organizations o ON o.id = organization_id
ORDER BY organization_id, at, place DESC;

CREATE INDEX organizations_on_a_test_clock ON organizations (id) WHERE test_clock IS NOT NULL;
CREATE INDEX payments_by_time_paid ON payments (paid_at) WHERE paid_at IS NOT NULL;
CREATE INDEX failed_renewals ON payments (created_at) WHERE status = 'failed' AND purpose = 'renewal';
CREATE INDEX subscription_payments ON payments (subscription_id, paid_at)
  WHERE subscription_id IS NOT NULL;
CREATE INDEX invoices_by_time ON invoices (currency, issued_at, id);
CREATE INDEX ledger_entries_by_time ON ledger_entries (created_at, id);
