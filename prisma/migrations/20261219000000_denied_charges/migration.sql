ALTER TABLE payments
  ADD COLUMN denied_since TIMESTAMPTZ(3),
  ADD COLUMN in_doubt BOOLEAN NOT NULL DEFAULT false;

-- Every renewal charge looks here first, for a reference to use again.
CREATE INDEX renewals_in_doubt ON payments (organization_id) WHERE status = 'unsent' AND in_doubt;
