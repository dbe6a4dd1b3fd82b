import type { Books } from "@/lib/billing/books/books";
import { draftCreditNote } from "@/lib/invoices/credit-note";
import type { InvoiceDraft } from "@/lib/invoices/draft";
import { invoiceAt, latestRevision, notesAt, readFamily } from "@/lib/invoices/family";
import type { Payment, Refund } from "@/lib/platform/db/generated/client";

/** The seller sent the money, and the gateway knows nothing of it. */
export const isManual = ({ source, status, gatewayId }: Refund): boolean =>
  source === "operator" && status === "processed" && gatewayId === null;

export async function issueCreditNote(
  books: Books,
  payment: Payment,
  refund: Refund,
): Promise<InvoiceDraft> {
  const documents = [
    ...(await readFamily(books.tx, payment.id)),
    // One look at the gateway's list can bring in several refunds.
    ...books.invoices.filter(({ paymentId }) => paymentId === payment.id),
  ];
  const invoice = invoiceAt(documents, latestRevision(documents));
  if (!invoice) throw new Error(`Payment ${payment.reference} has no invoice to correct`);

  const what = refund.source === "chargeback" ? "Chargeback" : "Refund";
  const note = draftCreditNote({
    invoice,
    earlier: notesAt(documents, invoice.revision),
    refundId: refund.id,
    line: { description: `${what} of: ${payment.description}`, amount: Number(refund.amount) },
    methodLabel: isManual(refund) ? (refund.sentBy ?? "Sent directly") : payment.methodLabel,
  });
  books.invoices.push(note);
  return note;
}
