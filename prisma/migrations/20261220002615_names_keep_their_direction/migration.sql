-- These characters reverse whatever follows a name on a page. New names no longer keep them.
CREATE FUNCTION pg_temp.plain(words text) RETURNS text LANGUAGE sql
  RETURN regexp_replace(words, '[\u202a-\u202e\u2066-\u2069]', '', 'g');

UPDATE organizations
SET name = pg_temp.plain(name), legal_name = pg_temp.plain(legal_name), address = pg_temp.plain(address)
WHERE concat(name, legal_name, address) <> pg_temp.plain(concat(name, legal_name, address));
UPDATE users SET name = pg_temp.plain(name) WHERE name <> pg_temp.plain(name);
UPDATE api_tokens SET name = pg_temp.plain(name) WHERE name <> pg_temp.plain(name);

DROP FUNCTION pg_temp.plain;
