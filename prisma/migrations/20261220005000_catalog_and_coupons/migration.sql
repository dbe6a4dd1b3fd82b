ALTER TABLE payments ALTER COLUMN plan TYPE TEXT;
ALTER TABLE periods ALTER COLUMN plan TYPE TEXT, ADD COLUMN discount JSONB;
ALTER TABLE subscriptions ALTER COLUMN scheduled_plan TYPE TEXT, ADD COLUMN price_move JSONB;
DROP TYPE "Plan";

ALTER TABLE organizations ADD COLUMN used_coupons TEXT[] NOT NULL DEFAULT '{}';
CREATE INDEX organizations_by_coupon ON organizations USING gin (used_coupons);

CREATE TABLE catalogs (
  currency "Currency" PRIMARY KEY,
  prices JSONB NOT NULL,
  blurbs JSONB NOT NULL
);

CREATE TABLE coupons (
  code TEXT PRIMARY KEY,
  percent_off DOUBLE PRECISION,
  amount_off BIGINT,
  currency "Currency",
  periods INTEGER,
  cycle "Cycle",
  plans TEXT[] NOT NULL,
  max_redemptions INTEGER,
  expires_at TIMESTAMPTZ(3),
  withdrawn_at TIMESTAMPTZ(3),
  created_at TIMESTAMPTZ(3) NOT NULL,
  CONSTRAINT coupon_takes_one_thing_off CHECK ((percent_off IS NULL) <> (amount_off IS NULL))
);
