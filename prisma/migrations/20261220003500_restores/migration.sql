ALTER TABLE installation ADD COLUMN home TEXT, ADD COLUMN restored_at TIMESTAMPTZ(3);

ALTER TABLE invoice_counters
  ADD COLUMN skipped INTEGER NOT NULL DEFAULT 0, ADD COLUMN moved_at TIMESTAMPTZ(3);

CREATE TABLE gateway_checks (
  gateway "GatewayId" PRIMARY KEY,
  run TEXT,
  whole_at TIMESTAMPTZ(3) NOT NULL
);
