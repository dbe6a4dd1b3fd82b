import type { Context } from "@/lib/context";
import type { InvoiceSummary } from "@/lib/contract/history";
import type { Invoice, Payment } from "@/lib/platform/db/generated/client";
import { toMajor } from "@/lib/pricing/money";
import { formatInvoiceNumber } from "./number";

export const invoicePdfUrl = (
  { settings }: Context,
  { id, organizationId }: Pick<Invoice, "id" | "organizationId">,
): string => `${settings.appUrl}/v1/billing/invoices/${id}/pdf?org=${organizationId}`;

/** With the address at which staff and their keys get the PDF. */
export const sellersInvoice = ({ settings }: Context, invoice: InvoiceSummary): InvoiceSummary => ({
  ...invoice,
  pdfUrl: `${settings.appUrl}/v1/operator/invoices/${invoice.id}/pdf`,
});

export function invoiceSummary(
  ctx: Context,
  invoice: Omit<Invoice, "content">,
  { reference, description }: Pick<Payment, "reference" | "description">,
): InvoiceSummary {
  return {
    id: invoice.id,
    kind: invoice.kind,
    number: formatInvoiceNumber(invoice),
    reference,
    description,
    total: toMajor(invoice.total),
    currency: invoice.currency,
    issuedAt: invoice.issuedAt.toISOString(),
    pdfUrl: invoicePdfUrl(ctx, invoice),
  };
}
