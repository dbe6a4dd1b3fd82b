ALTER TABLE users
  ADD COLUMN email_verified_at TIMESTAMPTZ(3),
  ADD COLUMN disabled_at TIMESTAMPTZ(3);
