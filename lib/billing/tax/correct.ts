import { openBooks } from "@/lib/billing/books/open";
import { readTaxPin } from "@/lib/billing/preferences/details";
import type { Caller, Context } from "@/lib/context";
import type { CorrectionRequest } from "@/lib/contract/details";
import type { InvoiceView } from "@/lib/contract/invoices";
import { draftCorrection, whyNotCorrectable } from "@/lib/invoices/correction";
import { buyerOf } from "@/lib/invoices/draft";
import { findDocument, readInvoice } from "@/lib/invoices/read";
import { Refusal } from "@/lib/platform/errors";
import { withdraw } from "./records";

const CORRECTED = ["name", "address", "taxPin"] as const;

/** Cancels an invoice by a credit note, and issues it again to other details. No money moves. */
export async function correctInvoice(
  ctx: Context,
  caller: Caller,
  idOrNumber: string,
  { legalName, address, taxPin }: CorrectionRequest,
): Promise<InvoiceView> {
  const id = await openBooks(ctx, caller, async (books) => {
    const { tx, customer, now } = books;
    const { document, family } = await findDocument(tx, customer.id, idOrNumber);
    const byPayer = caller.actor.type !== "operator";
    const obstacle = whyNotCorrectable(document, family, { now, byPayer });
    if (obstacle) throw new Refusal("invoice_refused", obstacle);

    const buyer = buyerOf(customer);
    if (legalName) buyer.name = legalName;
    if (address !== undefined) buyer.address = address;
    if (taxPin !== undefined) buyer.taxPin = taxPin && readTaxPin(taxPin, customer.currency);
    if (CORRECTED.every((field) => buyer[field] === document.content.buyer[field])) {
      throw new Refusal(
        "no_change",
        "The invoice already has this name, address and PIN. Change the one that is wrong.",
      );
    }

    const [note, corrected] = draftCorrection(document, family, buyer);
    if (document.tax?.status === "failed") {
      // KRA never had it, so there is nothing to cancel there.
      await withdraw(tx, document);
      note.toSign = false;
    }
    books.invoices.push(note, corrected);
    books.notify({
      kind: "invoice_corrected",
      reference: document.content.reference,
      invoiceId: corrected.id,
      creditNoteId: note.id,
    });
    return corrected.id;
  });
  return readInvoice(ctx, caller.organizationId, id);
}
