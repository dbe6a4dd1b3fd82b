CREATE TABLE sessions (
  id TEXT PRIMARY KEY,
  user_id TEXT NOT NULL REFERENCES users (id) ON DELETE RESTRICT ON UPDATE CASCADE,
  browser TEXT,
  created_at TIMESTAMPTZ(3) NOT NULL,
  last_seen_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX sessions_user_id_idx ON sessions (user_id);

CREATE TABLE email_confirmations (
  hash TEXT PRIMARY KEY,
  user_id TEXT NOT NULL REFERENCES users (id) ON DELETE RESTRICT ON UPDATE CASCADE,
  email TEXT NOT NULL,
  expires_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX email_confirmations_user_id_idx ON email_confirmations (user_id);

ALTER TABLE memberships ADD COLUMN needs_proof BOOLEAN NOT NULL DEFAULT false;

CREATE TYPE "TokenProof" AS ENUM ('proved', 'awaited', 'unknown');
ALTER TABLE api_tokens
  ADD COLUMN organization_id TEXT,
  ADD COLUMN scope TEXT NOT NULL DEFAULT 'all',
  ADD COLUMN proof "TokenProof" NOT NULL DEFAULT 'unknown',
  ADD CONSTRAINT scope_is_known CHECK (scope IN ('billing:read', 'billing:pay', 'all'));

-- Without a password nobody could sign in, so the operator issued these.
UPDATE api_tokens t SET proof = 'proved' FROM users u
WHERE u.id = t.user_id AND u.password_hash IS NULL;

-- With no reset so far, these were made under today's password. A name proves nothing, since
-- anyone could choose the operator's.
UPDATE api_tokens t SET proof = 'awaited' FROM users u
WHERE u.id = t.user_id AND u.password_hash IS NOT NULL AND u.session_version = 0
  AND t.name <> 'Issued by the operator';

-- Only a mailed link raised the version.
UPDATE users SET email_verified_at = now() WHERE session_version > 0 AND email_verified_at IS NULL;

-- Cookies that are already out name a user and a version. Each user's share one session.
INSERT INTO sessions (id, user_id, created_at, last_seen_at)
SELECT 'ses_' || id || '_' || session_version, id, now(), now()
FROM users WHERE password_hash IS NOT NULL;

ALTER TABLE users DROP COLUMN session_version;
