-- Adds to seed.sql what the console reads, and the other measures do not. It posts nothing.

RESET session_replication_role;

-- Each came in the last three years and grew; then a third grew again, shrank, or left and came back.
INSERT INTO revenue_changes (organization_id, at, currency, yearly)
SELECT org, now() - (30 + n % 1060) * interval '1 day' * ago, 'KES', 12 * monthly
FROM customer, LATERAL (
  VALUES (1.0, 50000), (0.7, (ARRAY[80000, 150000, 0])[n % 3 + 1]), (0.3, 100000)
) change(ago, monthly)
ORDER BY org, ago DESC;

SET session_replication_role = replica;

INSERT INTO payment_methods (id, organization_id, channel, fingerprint, phone, created_at)
SELECT 'pm_1' || substr(org, 6), org, 'mobile_money', phone, phone, now()
FROM customer, LATERAL (SELECT '2547' || lpad(n::text, 8, '0') AS phone) mpesa;

-- A tenth had three tries fail this month. Most of them have paid since.
INSERT INTO payments (id, reference, organization_id, status, purpose, flow, currency, gateway, amount,
  received_amount, price, "order", description, failure_code, subscription_id, created_at, opened_at, paid_at)
SELECT 'pay_' || try || substr(org, 6), 'NI-' || md5(org || try)::uuid, org,
  CASE WHEN paid THEN 'paid' ELSE 'failed' END::"PaymentStatus", 'renewal', 'saved_card', 'KES',
  'paystack', 100000, 100000 * paid::int, 100000,
  jsonb_build_object('purpose', 'renewal', 'subscriptionId', sub), 'Core, 10 seats, monthly',
  CASE WHEN NOT paid THEN 'declined' END, CASE WHEN paid THEN sub END, at, at, CASE WHEN paid THEN at END
FROM customer, generate_series(1, 4) try,
  LATERAL (SELECT try = 4 AS paid, now() - (6 + n % 23 - try) * interval '1 day' AS at) each
WHERE n % 10 = 0 AND NOT (paid AND n % 50 = 0);

UPDATE subscriptions SET status = 'past_due' FROM customer WHERE id = sub AND n % 50 = 0;
UPDATE subscriptions SET cancel_at_period_end = true FROM customer WHERE id = sub AND n % 30 = 1;
