CREATE TYPE "StaffRole" AS ENUM ('admin', 'support', 'viewer');
CREATE TYPE "KeyScope" AS ENUM ('entitlements', 'read', 'write');

CREATE TABLE staff (
  user_id TEXT PRIMARY KEY REFERENCES users (id) ON DELETE CASCADE ON UPDATE CASCADE,
  role "StaffRole" NOT NULL,
  encrypted_secret TEXT,
  encrypted_next_secret TEXT,
  enrolled_at TIMESTAMPTZ(3),
  last_step INTEGER NOT NULL DEFAULT 0,
  wrong_codes INTEGER NOT NULL DEFAULT 0,
  recovery_hashes TEXT[] DEFAULT ARRAY[]::TEXT[],
  created_at TIMESTAMPTZ(3) NOT NULL
);

CREATE TABLE staff_invitations (
  id TEXT PRIMARY KEY,
  email TEXT NOT NULL,
  role "StaffRole" NOT NULL,
  hash TEXT NOT NULL,
  invited_by TEXT,
  expires_at TIMESTAMPTZ(3) NOT NULL
);
CREATE UNIQUE INDEX staff_invitations_email_key ON staff_invitations (email);
CREATE UNIQUE INDEX staff_invitations_hash_key ON staff_invitations (hash);

ALTER TABLE sessions ADD COLUMN second_factor_at TIMESTAMPTZ(3);

CREATE TABLE service_keys (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  scope "KeyScope" NOT NULL,
  hash TEXT NOT NULL,
  hint TEXT NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL,
  last_used_at TIMESTAMPTZ(3),
  revoked_at TIMESTAMPTZ(3)
);
CREATE UNIQUE INDEX service_keys_hash_key ON service_keys (hash);

CREATE TABLE actions (
  id TEXT PRIMARY KEY,
  created_at TIMESTAMPTZ(3) NOT NULL,
  by_type TEXT NOT NULL,
  by_id TEXT,
  by_name TEXT NOT NULL,
  action TEXT NOT NULL,
  summary TEXT NOT NULL,
  organization_id TEXT,
  input JSONB NOT NULL,
  reason TEXT
);
CREATE INDEX actions_organization_id_id_idx ON actions (organization_id, id);
CREATE INDEX actions_by_id_id_idx ON actions (by_id, id);

CREATE TABLE action_outcomes (
  action_id TEXT PRIMARY KEY REFERENCES actions (id) ON DELETE RESTRICT ON UPDATE CASCADE,
  outcome TEXT NOT NULL,
  code TEXT
);

CREATE TABLE action_addresses (
  id SERIAL PRIMARY KEY,
  email TEXT NOT NULL
);
CREATE UNIQUE INDEX action_addresses_email_key ON action_addresses (email);

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON actions
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON action_outcomes
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
-- An address can be erased from the log, and never swapped for another.
CREATE TRIGGER append_only BEFORE UPDATE OR TRUNCATE ON action_addresses
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
