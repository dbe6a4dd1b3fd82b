import type { Context } from "@/lib/context";
import type { InvoiceContent } from "@/lib/invoices/draft";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import { readInvoice } from "@/lib/invoices/read";
import type { PaymentPurpose } from "@/lib/platform/db/generated/enums";
import type { Mail, Notice } from "@/lib/platform/queue/notices";
import type { PricedTerms } from "@/lib/pricing/catalog";
import type { Minor } from "@/lib/pricing/money";

/** The invoice or credit note that a mail is about, and what its payment was for. */
export interface Document {
  number: string;
  total: Minor;
  issuedAt: Date;
  content: Pick<InvoiceContent, "lines" | "vat" | "methodLabel">;
  purpose: PaymentPurpose;
  terms: PricedTerms | null;
  creditApplied: Minor;
  receiptNumber: string | null;
}

interface Attachment {
  filename: string;
  contentType: string;
  content: Buffer;
}

export function documentIdOf(notice: Notice): string | null {
  if ("invoiceId" in notice) return notice.invoiceId;
  return "creditNoteId" in notice ? notice.creditNoteId : null;
}

export async function readDocument({ db }: Context, id: string): Promise<Document> {
  const { payment, ...invoice } = await db.invoice.findUniqueOrThrow({
    where: { id },
    include: {
      payment: { select: { purpose: true, order: true, creditApplied: true, receiptNumber: true } },
    },
  });
  return {
    number: formatInvoiceNumber(invoice),
    total: Number(invoice.total),
    issuedAt: invoice.issuedAt,
    content: invoice.content as unknown as Document["content"],
    purpose: payment.purpose,
    terms: (payment.order as { terms?: PricedTerms }).terms ?? null,
    creditApplied: Number(payment.creditApplied),
    receiptNumber: payment.receiptNumber,
  };
}

/** The mail's document as a PDF. One that cannot be drawn does not keep its mail from going. */
export async function attachmentsOf(ctx: Context, mail: Mail): Promise<Attachment[]> {
  const id = "notice" in mail && documentIdOf(mail.notice);
  if (!id) return [];
  const invoice = await readInvoice(ctx, mail.organizationId, id);
  try {
    const { renderInvoice } = await import("@/lib/invoices/pdf/render");
    const content = await renderInvoice(invoice);
    return [{ filename: `${invoice.number}.pdf`, contentType: "application/pdf", content }];
  } catch (error) {
    ctx.log.error({ err: error, invoice: invoice.number }, "A mail goes without its PDF");
    return [];
  }
}
