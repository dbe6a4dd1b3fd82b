ALTER TABLE organizations ADD COLUMN copy_emails TEXT[] NOT NULL DEFAULT '{}';
