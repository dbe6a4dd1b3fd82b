-- Reads the temporary tables `wanted` and `cards`, which seed.ts makes.

-- Skips triggers and foreign keys, which would take most of the time.
SET session_replication_role = replica;

CREATE FUNCTION pg_temp.id(prefix text, n int) RETURNS text LANGUAGE sql IMMUTABLE
  RETURN prefix || '_' || lpad(n::text, 26, '0');

CREATE TEMP VIEW customer AS
SELECT n, pg_temp.id('org', n) AS org, pg_temp.id('usr', n) AS usr, pg_temp.id('sub', n) AS sub,
  pg_temp.id('pm', n) AS card, 'owner-' || n || '@example.com' AS email,
  now() + CASE WHEN n < due THEN interval '-1 minute' ELSE interval '20 days' END AS ends_at
FROM wanted, generate_series(0, organizations - 1) n;

INSERT INTO users (id, email) SELECT usr, email FROM customer;

INSERT INTO api_tokens (id, user_id, name, hash, hint)
SELECT pg_temp.id('tok', n), usr, 'Benchmark', encode(sha256(('bench-token-' || n)::bytea), 'hex'), 'ench'
FROM customer;

INSERT INTO memberships (user_id, organization_id, role) SELECT usr, org, 'owner' FROM customer;

INSERT INTO payment_methods (id, organization_id, channel, fingerprint, brand, last4, exp_month,
  exp_year, email, encrypted_token, created_at)
SELECT card, org, 'card', card, 'visa', '4081', 12, extract(year FROM now()) + 3, email, token, now()
FROM customer LEFT JOIN cards USING (n);

INSERT INTO subscriptions (id, organization_id, status, version, anchor_day, cancel_at_period_end,
  handled_through, next_step_at, created_at)
SELECT sub, org, 'active', 1, extract(day FROM ends_at AT TIME ZONE 'Africa/Nairobi'), false,
  now() - interval '1 hour',
  CASE WHEN ends_at < now() THEN ends_at ELSE ends_at - interval '7 days' END,
  ends_at - interval '30 days'
FROM customer;

INSERT INTO periods (id, subscription_id, plan, seats, cycle, price, starts_at, ends_at, days)
SELECT pg_temp.id('per', n), sub, 'core', 10, 'monthly', 100000, ends_at - interval '30 days', ends_at, 30
FROM customer;

-- An organization's payments lie far apart on disk, as they would after a year. Its tenth, twentieth
-- and so on are top-ups.
CREATE TEMP VIEW sale AS
SELECT n, pg_temp.id('pay', n) AS payment, 'NI-' || md5(n::text)::uuid AS reference,
  pg_temp.id('org', n % organizations) AS org, top_up,
  CASE WHEN top_up THEN 'Credit top-up' ELSE 'Mailbox migration' END AS description,
  now() - interval '360 days' * (1 - n::float8 / payments) AS at
FROM wanted, generate_series(0, payments - 1) n, LATERAL (SELECT n / organizations % 10 = 9 AS top_up) kind;

INSERT INTO payments (id, reference, organization_id, status, purpose, flow, effect, currency, gateway,
  amount, received_amount, received_currency, "order", description, method_label, gateway_id, created_at,
  paid_at, opened_at, resolved_at)
SELECT payment, reference, org, 'paid', purpose::"PaymentPurpose", 'checkout',
  CASE WHEN top_up THEN 'credit' ELSE 'one_off' END::"PaymentEffect", 'KES', 'paystack',
  50000, 50000, 'KES',
  jsonb_build_object('purpose', purpose), description, 'Visa ending 4081', 'seed-' || n, at, at, at, at
FROM sale, LATERAL (SELECT CASE WHEN top_up THEN 'top_up' ELSE 'one_off' END AS purpose) kind;

INSERT INTO ledger_entries (posting_id, organization_id, kind, account, amount, currency, description,
  payment_id, created_at)
SELECT pg_temp.id('post', n), org, 'payment', account, amount, 'KES', description, payment, at
FROM sale, LATERAL (
  VALUES ('gateway', 50000), (CASE WHEN top_up THEN 'credit' ELSE 'one_off_sales' END, -50000)
) leg(account, amount);

INSERT INTO invoices (id, kind, number, organization_id, payment_id, currency, total, content, issued_at)
SELECT pg_temp.id('inv', n), 'invoice', n + 1, org, payment, 'KES', 50000, jsonb_build_object(
  'seller', '{"name": "Nyota Billing", "address": null, "email": null, "taxPin": null}'::jsonb,
  'buyer', '{"name": "Demo Organization", "address": null, "email": null, "taxPin": null}'::jsonb,
  'lines', jsonb_build_array(jsonb_build_object('description', description, 'amount', 50000)),
  'vat', null, 'reference', reference, 'methodLabel', 'Visa ending 4081'), at
FROM sale;

UPDATE invoice_counters SET last = (SELECT payments FROM wanted) WHERE kind = 'invoice';

INSERT INTO events (id, organization_id, type, actor, data, created_at)
SELECT pg_temp.id('evt', n), org, 'payment.succeeded', '{"type": "gateway"}',
  jsonb_build_object('reference', reference, 'status', 'paid', 'amount', 500), at
FROM sale;

INSERT INTO organizations (id, name, currency, subscription_id, last_used_method_id, credit_balance,
  account_number)
SELECT org, 'Demo Organization ' || n, 'KES', sub, card, coalesce(credit, 0),
  with_check_digit((1000000 + n)::text)
FROM customer
LEFT JOIN (SELECT org, 50000 * count(*) AS credit FROM sale WHERE top_up GROUP BY org) bought USING (org);
