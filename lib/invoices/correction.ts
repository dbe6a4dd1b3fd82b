import { newId } from "@/lib/platform/ids";
import { addDays } from "@/lib/pricing/calendar";
import { sum } from "@/lib/pricing/money";
import { draftCreditNote } from "./credit-note";
import { type InvoiceDraft, type Party, vatIn } from "./draft";
import { latestRevision, notesAt, type StoredDocument } from "./family";
import { formatInvoiceNumber } from "./number";

/** KRA takes a credit note for six months, and no six months are shorter. */
const CORRECTABLE_DAYS = 181;
const CORRECTIONS_BY_PAYER = 2;

const credited = (family: StoredDocument[], { revision }: StoredDocument): number =>
  sum(notesAt(family, revision).map(({ total }) => total));

/** Why this invoice cannot be issued again to another name, or null if it can. */
export function whyNotCorrectable(
  invoice: StoredDocument,
  family: StoredDocument[],
  { now, byPayer }: { now: Date; byPayer: boolean },
): string | null {
  if (invoice.kind !== "invoice") return "A credit note cannot be corrected. Correct its invoice.";
  if (invoice.revision < latestRevision(family)) {
    return "This invoice has been replaced already. Correct the one that replaced it.";
  }
  if (invoice.total === 0) return "No money was paid on this invoice, so it has nothing to claim.";
  if (credited(family, invoice) >= invoice.total) return "This invoice was refunded in full.";
  if (now > addDays((family[0] ?? invoice).issuedAt, CORRECTABLE_DAYS)) {
    return "An invoice can be corrected only within six months of its payment.";
  }
  return byPayer && invoice.revision >= CORRECTIONS_BY_PAYER
    ? "This invoice has been corrected twice. Contact us if it is still wrong."
    : null;
}

/** A credit note for all that is left of the invoice, and a new invoice for the same sum. */
export function draftCorrection(
  invoice: StoredDocument,
  family: StoredDocument[],
  buyer: Party,
): [note: InvoiceDraft, corrected: InvoiceDraft] {
  const { content, paymentId, currency, revision } = invoice;
  const earlier = notesAt(family, revision);
  const total = invoice.total - credited(family, invoice);
  const description = `Cancels ${formatInvoiceNumber(invoice)}, to correct the buyer's details`;
  const refunded = earlier.map((note) => ({
    description: `Refunded by ${formatInvoiceNumber(note)}`,
    amount: -note.total,
  }));
  const { vat, methodLabel } = content;
  return [
    draftCreditNote({ invoice, earlier, line: { description, amount: total }, methodLabel }),
    {
      id: newId("inv"),
      kind: "invoice",
      paymentId,
      revision: revision + 1,
      currency,
      total,
      content: {
        ...content,
        buyer,
        lines: [...content.lines, ...refunded],
        vat: vat && { ...vat, amount: vatIn(total, vat.percent) },
      },
      toSign: invoice.toSign,
    },
  ];
}
