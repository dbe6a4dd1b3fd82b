ALTER TABLE payments ADD COLUMN denied_since TIMESTAMPTZ(3);

-- Every renewal charge looks here first, for a reference to use again.
CREATE INDEX denied_renewals ON payments (organization_id)
  WHERE status = 'unsent' AND denied_since IS NOT NULL;
