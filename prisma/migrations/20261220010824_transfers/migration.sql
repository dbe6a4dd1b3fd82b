ALTER TYPE "PaymentFlow" ADD VALUE 'transfer';

ALTER TABLE organizations
  ADD COLUMN account_number TEXT,
  ADD COLUMN pays_by_transfer BOOLEAN NOT NULL DEFAULT false;
CREATE UNIQUE INDEX organizations_account_number_key ON organizations (account_number);

-- Damm's check digit: no single wrong digit, and no swap of neighbours, gives another account.
CREATE FUNCTION with_check_digit(digits text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
  steps CONSTANT text := '0317598642' || '7092154863' || '4206871359' || '1750983426' || '6123045978'
    || '3674209581' || '5869720134' || '8945362017' || '9438617205' || '2581436790';
  state int := 0;
BEGIN
  FOR place IN 1..length(digits) LOOP
    state := substr(steps, state * 10 + substr(digits, place, 1)::int + 1, 1)::int;
  END LOOP;
  RETURN digits || state;
END $$;

-- Random, because a counter would hand a lost organization's number to another after a restore.
CREATE FUNCTION new_account_number() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  candidate text;
BEGIN
  LOOP
    candidate := with_check_digit((1000000 + floor(random() * 9000000))::int::text);
    EXIT WHEN NOT EXISTS (SELECT FROM organizations WHERE account_number = candidate);
  END LOOP;
  RETURN candidate;
END $$;

UPDATE organizations SET account_number = new_account_number() WHERE currency = 'KES';

CREATE FUNCTION number_account() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW.account_number := new_account_number();
  RETURN NEW;
END $$;

CREATE TRIGGER number_account BEFORE INSERT ON organizations
  FOR EACH ROW WHEN (NEW.currency = 'KES' AND NEW.account_number IS NULL)
  EXECUTE FUNCTION number_account();

CREATE TYPE "TransferChannel" AS ENUM ('paybill', 'bank', 'cheque', 'withholding');
CREATE TYPE "TransferSource" AS ENUM ('callback', 'pull', 'statement', 'staff');
CREATE TYPE "TransferStatus" AS ENUM ('unmatched', 'queued', 'booked', 'duplicate', 'reversed');

CREATE TABLE transfers (
  receipt TEXT PRIMARY KEY,
  channel "TransferChannel" NOT NULL,
  source "TransferSource" NOT NULL,
  status "TransferStatus" NOT NULL,
  amount BIGINT NOT NULL,
  reversed_amount BIGINT NOT NULL DEFAULT 0,
  fee BIGINT NOT NULL DEFAULT 0,
  account TEXT,
  payer TEXT,
  organization_id TEXT REFERENCES organizations (id),
  payment_id TEXT,
  listed BOOLEAN NOT NULL DEFAULT false,
  paid_at TIMESTAMPTZ(3) NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL,
  CONSTRAINT reversals_stay_within_the_transfer
    CHECK (amount > 0 AND reversed_amount BETWEEN 0 AND amount)
);
CREATE UNIQUE INDEX transfers_payment_id_key ON transfers (payment_id);
CREATE INDEX transfers_organization_id_paid_at_idx ON transfers (organization_id, paid_at);
CREATE INDEX transfers_status_paid_at_idx ON transfers (status, paid_at);

CREATE TABLE transfer_reversals (
  receipt TEXT PRIMARY KEY,
  original TEXT NOT NULL REFERENCES transfers (receipt),
  amount BIGINT NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL
);

CREATE TABLE daraja_apps (
  consumer TEXT PRIMARY KEY,
  encrypted_token TEXT,
  pull_works BOOLEAN NOT NULL DEFAULT false,
  expires_at TIMESTAMPTZ(3) NOT NULL
);

-- Unmatched money is in the ledger before it is anybody's.
ALTER TABLE ledger_entries ALTER COLUMN organization_id DROP NOT NULL;

CREATE INDEX payments_by_receipt_number ON payments (receipt_number) WHERE receipt_number IS NOT NULL;
