import { newId } from "@/lib/platform/ids";
import { type Minor, sum } from "@/lib/pricing/money";
import type { Line } from "@/lib/pricing/period";
import { type InvoiceContent, type InvoiceDraft, vatIn } from "./draft";

type Issued = Pick<InvoiceDraft, "total" | "content">;

export interface CreditNoteRequest {
  invoice: Issued & Pick<InvoiceDraft, "paymentId" | "revision" | "currency" | "toSign">;
  /** The credit notes that the invoice already has. */
  earlier: Issued[];
  refundId?: string;
  line: Line;
  /** How the money went back. */
  methodLabel: string | null;
}

/** The tax on all that has been credited, less what earlier notes gave, so rounding never adds up. */
function vatToGiveBack({ invoice, earlier, line }: CreditNoteRequest): InvoiceContent["vat"] {
  const { vat } = invoice.content;
  if (!vat) return null;
  const credited: Minor = sum(earlier.map(({ total }) => total)) + line.amount;
  const given = sum(earlier.map(({ content }) => content.vat?.amount ?? 0));
  const due = Math.min(vat.amount, vatIn(credited, vat.percent)) - given;
  return { percent: vat.percent, amount: Math.min(line.amount, Math.max(0, due)) };
}

/** A credit note carries its invoice's seller, buyer and tax rate, whatever has changed since. */
export function draftCreditNote(request: CreditNoteRequest): InvoiceDraft {
  const { invoice, refundId, line, methodLabel } = request;
  const { seller, buyer, reference } = invoice.content;
  return {
    id: newId("inv"),
    kind: "credit_note",
    paymentId: invoice.paymentId,
    refundId,
    revision: invoice.revision,
    currency: invoice.currency,
    total: line.amount,
    content: { seller, buyer, lines: [line], vat: vatToGiveBack(request), reference, methodLabel },
    toSign: invoice.toSign,
  };
}
