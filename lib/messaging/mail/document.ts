import type { Context } from "@/lib/context";
import type { InvoiceContent } from "@/lib/invoices/draft";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import { printoutOf, renderPdf } from "@/lib/invoices/printout";
import { controlUnitNumber } from "@/lib/invoices/view";
import type { Payment, Refund } from "@/lib/platform/db/generated/client";
import type { InvoiceKind, PaymentPurpose } from "@/lib/platform/db/generated/enums";
import type { Mail, Notice } from "@/lib/platform/queue/notices";
import { addDays } from "@/lib/pricing/calendar";
import type { PricedTerms } from "@/lib/pricing/catalog";
import type { Minor } from "@/lib/pricing/money";

/** The invoice or credit note that a mail is about, and what its payment was for. */
export interface Document {
  kind: InvoiceKind;
  number: string;
  total: Minor;
  issuedAt: Date;
  content: Pick<InvoiceContent, "buyer" | "lines" | "vat" | "methodLabel">;
  purpose: PaymentPurpose;
  terms: PricedTerms | null;
  creditApplied: Minor;
  receiptNumber: string | null;
  /** A restore may have lost an earlier document, and mail, for the same money. */
  mayRepeat: boolean;
  /** Null unless it is sent to KRA. It has no number there until it is signed. */
  tax: { controlUnitNumber: string | null } | null;
}

interface Attachment {
  filename: string;
  contentType: string;
  content: Buffer;
}

export const documentIdsOf = (notice: Notice): string[] => [
  ...("invoiceId" in notice ? [notice.invoiceId] : []),
  ...("creditNoteId" in notice ? [notice.creditNoteId] : []),
];

/** A refund that a restore lost comes back as the gateway's, when the books catch up. */
function beganBefore(restoredAt: Date, payment: Payment, refund: Refund | null): boolean {
  if (payment.openedAt >= restoredAt) return false;
  return !refund || refund.createdAt < addDays(restoredAt, refund.source === "operator" ? 0 : 1);
}

export async function readDocument({ db }: Context, id: string): Promise<Document> {
  const { payment, ...invoice } = await db.invoice.findUniqueOrThrow({
    where: { id },
    include: {
      tax: true,
      payment: true,
    },
  });
  const refund = invoice.refundId
    ? await db.refund.findUnique({ where: { id: invoice.refundId } })
    : null;
  const restoredAt = (await db.installation.findFirst())?.restoredAt;
  return {
    kind: invoice.kind,
    number: formatInvoiceNumber(invoice),
    total: Number(invoice.total),
    issuedAt: invoice.issuedAt,
    content: invoice.content as unknown as Document["content"],
    purpose: payment.purpose,
    terms: (payment.order as { terms?: PricedTerms }).terms ?? null,
    creditApplied: Number(payment.creditApplied),
    receiptNumber: payment.receiptNumber,
    mayRepeat: !!restoredAt && beganBefore(restoredAt, payment, refund),
    tax: invoice.tax && { controlUnitNumber: controlUnitNumber(invoice.tax) },
  };
}

/** The mail's documents as PDFs. One that cannot be drawn does not keep its mail from going. */
export async function attachmentsOf(ctx: Context, mail: Mail): Promise<Attachment[]> {
  if (!("notice" in mail)) return [];
  const attachments: Attachment[] = [];
  for (const id of documentIdsOf(mail.notice)) {
    const printout = await printoutOf(ctx, mail.organizationId, id);
    const filename = `${printout.number}.pdf`;
    try {
      attachments.push({
        filename,
        contentType: "application/pdf",
        content: await renderPdf(ctx, mail.organizationId, printout),
      });
    } catch (error) {
      ctx.log.error({ err: error, invoice: printout.number }, "A mail goes without its PDF");
    }
  }
  return attachments;
}
