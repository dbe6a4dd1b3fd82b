-- Names are compared without letter case, accents, spaces or punctuation.
CREATE FUNCTION fold_name(text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN regexp_replace(lower(normalize($1, NFKD)),
    '[\u0001-\u002f\u003a-\u0040\u005b-\u0060\u007b-\u00bf\u02bc\u0300-\u036f\u2000-\u206f]', '', 'g');

ALTER TABLE organizations ADD COLUMN search_text text
  GENERATED ALWAYS AS (fold_name(name) || ' ' || coalesce(fold_name(legal_name), '')) STORED;

-- A receipt is read aloud, so O passes for 0 and I for 1.
CREATE INDEX payments_by_receipt ON payments (translate(upper(receipt_number), 'OI', '01'))
  WHERE receipt_number IS NOT NULL;
CREATE INDEX payments_by_unsaved_card ON payments (right(method_label, 4))
  WHERE method_id IS NULL AND flow = 'checkout' AND method_label IS NOT NULL;
CREATE INDEX open_flags ON flags (organization_id) WHERE resolved_at IS NULL;

ALTER TABLE subscriptions ADD COLUMN grace_extended_to timestamptz(3);

CREATE TABLE sent_mails (
  id text PRIMARY KEY,
  organization_id text NOT NULL,
  kind text NOT NULL,
  subject text NOT NULL,
  recipient text NOT NULL,
  outcome text NOT NULL,
  created_at timestamptz(3) NOT NULL
);
CREATE INDEX sent_mails_organization_id_id_idx ON sent_mails (organization_id, id);
