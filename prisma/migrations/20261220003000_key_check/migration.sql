-- Filled in by the first start whose ENCRYPTION_KEY opens what is stored.
ALTER TABLE installation ADD COLUMN encrypted_check TEXT;
