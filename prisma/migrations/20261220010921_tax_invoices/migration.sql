-- A corrected invoice is its payment's next revision. A credit note has its invoice's.
ALTER TABLE invoices ADD COLUMN revision INTEGER NOT NULL DEFAULT 0;
DROP INDEX one_invoice_per_payment;
CREATE UNIQUE INDEX one_invoice_per_payment ON invoices (payment_id, revision)
  WHERE kind = 'invoice';

CREATE TYPE "TaxStatus" AS ENUM ('pending', 'signed', 'failed');

CREATE TABLE tax_records (
  invoice_id TEXT PRIMARY KEY,
  status "TaxStatus" NOT NULL DEFAULT 'pending',
  requested_at TIMESTAMPTZ(3) NOT NULL,
  attempt INTEGER NOT NULL DEFAULT 1,
  retried_at TIMESTAMPTZ(3),
  sent BOOLEAN NOT NULL DEFAULT false,
  remote_id TEXT,
  item_id TEXT,
  problem TEXT,
  copy_owed BOOLEAN NOT NULL DEFAULT false,
  signature JSONB,
  signed_at TIMESTAMPTZ(3),
  CONSTRAINT signed_means_a_signature CHECK ((status = 'signed') = (signature IS NOT NULL))
);
CREATE INDEX tax_records_status_invoice_id_idx ON tax_records (status, invoice_id);
ALTER TABLE tax_records ADD FOREIGN KEY (invoice_id) REFERENCES invoices (id) ON DELETE RESTRICT ON UPDATE CASCADE;

CREATE TRIGGER signature_is_final BEFORE UPDATE OR DELETE ON tax_records
  FOR EACH ROW WHEN (OLD.status = 'signed') EXECUTE FUNCTION refuse_change();
