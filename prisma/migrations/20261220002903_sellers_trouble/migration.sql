ALTER TABLE "subscriptions"
  ADD COLUMN "grace_from" TIMESTAMPTZ(3),
  ADD COLUMN "trouble_since" TIMESTAMPTZ(3);

ALTER TABLE "payments"
  ADD COLUMN "failure_cause" TEXT,
  ADD COLUMN "failure_detail" TEXT;
