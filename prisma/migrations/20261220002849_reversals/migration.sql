ALTER TABLE refunds
  ADD COLUMN undid_change BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN credit_returned BIGINT NOT NULL DEFAULT 0,
  ADD COLUMN sent_by TEXT;
ALTER TABLE subscriptions ADD COLUMN brought_forward_to TIMESTAMPTZ(3);
ALTER TABLE payment_methods ADD COLUMN disputed BOOLEAN NOT NULL DEFAULT false;

CREATE TYPE "DisputeStatus" AS ENUM ('open', 'won', 'archived', 'lost');

CREATE TABLE disputes (
  payment_id TEXT NOT NULL REFERENCES payments (id) ON DELETE RESTRICT ON UPDATE CASCADE,
  gateway_id TEXT NOT NULL,
  organization_id TEXT NOT NULL,
  method_id TEXT,
  status "DisputeStatus" NOT NULL,
  reopened BOOLEAN NOT NULL DEFAULT false,
  amount BIGINT NOT NULL,
  due_at TIMESTAMPTZ(3),
  past_deadlines TIMESTAMPTZ(3)[] DEFAULT '{}',
  created_at TIMESTAMPTZ(3) NOT NULL,
  updated_at TIMESTAMPTZ(3) NOT NULL,
  blocks_card BOOLEAN NOT NULL,
  PRIMARY KEY (payment_id, gateway_id)
);
CREATE INDEX disputes_method_id_idx ON disputes (method_id);

CREATE TABLE past_changes (
  payment_id TEXT PRIMARY KEY REFERENCES payments (id) ON DELETE RESTRICT ON UPDATE CASCADE,
  content JSONB NOT NULL
);

-- Until now a dispute left only its flags, named dispute:<id>:<status>, and its chargeback.
WITH heard AS (
  SELECT p.id AS payment_id, split_part(f.key, ':', 2) AS gateway_id,
    split_part(f.key, ':', 3)::"DisputeStatus" AS status, f.created_at, NULL::bigint AS amount
  FROM flags f JOIN payments p USING (reference)
  WHERE f.kind = 'dispute' AND split_part(f.key, ':', 3) IN ('open', 'won', 'lost')
  UNION ALL
  SELECT payment_id, split_part(gateway_id, ':', 2), 'lost', created_at, amount
  FROM refunds WHERE source = 'chargeback' AND status <> 'failed'
), known AS (
  SELECT payment_id, gateway_id, max(status) AS status, max(amount) AS amount,
    min(created_at) AS created_at, max(created_at) AS updated_at
  FROM heard GROUP BY payment_id, gateway_id
)
INSERT INTO disputes (payment_id, gateway_id, organization_id, method_id, status, amount,
  created_at, updated_at, blocks_card)
SELECT p.id, d.gateway_id, p.organization_id, p.method_id, d.status,
  coalesce(d.amount, p.received_amount), d.created_at, d.updated_at,
  d.status <> 'won' AND NOT EXISTS (
    SELECT FROM payments by_hand
    WHERE by_hand.organization_id = p.organization_id AND by_hand.method_id = p.method_id
      AND by_hand.id <> p.id AND by_hand.purpose <> 'renewal' AND by_hand.effect <> 'mismatch'
      AND by_hand.resolved_at > d.created_at)
FROM known d JOIN payments p ON p.id = d.payment_id;

UPDATE payment_methods SET disputed = true
WHERE channel = 'card' AND id IN (SELECT method_id FROM disputes WHERE blocks_card);

-- A renewal that still falls where a reversal put it.
UPDATE subscriptions s SET brought_forward_to = paid.through
FROM (
  SELECT subscription_id, max(ends_at) AS through FROM periods WHERE NOT closed GROUP BY 1
) paid
WHERE paid.subscription_id = s.id AND s.status <> 'cancelled' AND EXISTS (
  SELECT FROM events e
  WHERE e.organization_id = s.organization_id AND e.type = 'subscription.shortened'
    AND e.data ->> 'id' = s.id AND (e.data ->> 'paidThrough')::timestamptz = paid.through);

-- What a subscription's latest change replaced, where its periods are still as the change left them.
-- The change's "Unused" lines name the terms, in order, and the closed periods hold their dates.
CREATE FUNCTION pg_temp.period_json(p periods) RETURNS jsonb LANGUAGE sql
  RETURN jsonb_build_object('plan', p.plan, 'seats', p.seats, 'cycle', p.cycle, 'price', p.price,
    'start', p.starts_at, 'end', p.ends_at, 'days', p.days);

DO $$
DECLARE
  change record;
  line text;
  period periods;
  replaced jsonb;
  zone text;
  own_anchor int;
BEGIN
  <<changes>>
  FOR change IN
    SELECT p.*, s.anchor_day, held.periods
    FROM payments p
    JOIN subscriptions s ON s.id = p.subscription_id AND s.status = 'active'
    JOIN (
      SELECT subscription_id, jsonb_agg(pg_temp.period_json(o) ORDER BY starts_at) AS periods,
        max(ends_at) AS through,
        array_agg(DISTINCT concat_ws(' ', plan, seats, cycle)) AS terms
      FROM periods o WHERE NOT closed GROUP BY subscription_id
    ) held ON held.subscription_id = s.id AND held.through = p.period_end
      AND held.terms = ARRAY[concat_ws(' ', p.plan, p.seats, p.cycle)]
    WHERE p.purpose = 'change' AND p.effect = 'subscription'
      AND NOT EXISTS (
        SELECT FROM payments since WHERE since.organization_id = p.organization_id
          AND since.subscription_id = s.id AND since.id <> p.id
          AND (since.paid_at, since.resolved_at, since.id) > (p.paid_at, p.resolved_at, p.id))
  LOOP
    replaced := '[]';
    period := NULL;
    FOR line IN
      SELECT l ->> 'description' FROM jsonb_array_elements(change."order" -> 'lines') l
      WHERE l ->> 'description' LIKE 'Unused %'
    LOOP
      SELECT * INTO period FROM periods o
      WHERE o.subscription_id = change.subscription_id
        AND CASE WHEN replaced = '[]'
          THEN o.closed AND o.starts_at <= change.created_at AND o.ends_at > change.created_at
          ELSE o.starts_at = period.ends_at END
        AND replace(line, ',', '') ILIKE format('Unused %s %s seat%% %s:%%', o.plan, o.seats, o.cycle)
      ORDER BY o.id COLLATE "C" DESC LIMIT 1;
      CONTINUE changes WHEN NOT FOUND;
      replaced := replaced || pg_temp.period_json(period);
    END LOOP;
    CONTINUE WHEN replaced = '[]';

    -- A change of cycle began anew, and the earlier anchor day is the later of the last period's two.
    zone := CASE change.currency WHEN 'KES' THEN 'Africa/Nairobi' ELSE 'Asia/Manila' END;
    own_anchor := greatest(extract(day FROM period.starts_at AT TIME ZONE zone),
      extract(day FROM period.ends_at AT TIME ZONE zone));
    INSERT INTO past_changes VALUES (change.id, jsonb_build_object('after', change.periods,
      'before', jsonb_build_object('periods', replaced, 'scheduled', NULL, 'broughtForwardTo', NULL,
        'anchorDay', CASE WHEN period.cycle = change.cycle THEN change.anchor_day ELSE own_anchor END)));
  END LOOP;
END $$;

DROP FUNCTION pg_temp.period_json;
