ALTER TABLE idempotency_keys ADD COLUMN encrypted_body TEXT;
