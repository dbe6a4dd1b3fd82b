import type { Context } from "@/lib/context";
import { linesView } from "@/lib/contract/format";
import type { InvoiceEventData, InvoiceSummary, InvoiceView } from "@/lib/contract/invoices";
import type { TaxView } from "@/lib/contract/tax";
import type { Signature } from "@/lib/gateways/tax-signer";
import type { Invoice, Payment, TaxRecord } from "@/lib/platform/db/generated/client";
import { toMajor } from "@/lib/pricing/money";
import type { InvoiceContent, InvoiceDraft } from "./draft";
import { invoiceAt, type StoredDocument } from "./family";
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

function causeOf(row: Pick<InvoiceDraft, "kind" | "revision" | "refundId">): InvoiceView["cause"] {
  if (row.kind === "invoice") return row.revision === 0 ? "payment" : "correction";
  return row.refundId ? "refund" : "correction";
}

export function invoiceSummary(
  ctx: Context,
  invoice: Omit<Invoice, "content" | "total"> & { total: bigint | number },
  { reference, description }: Pick<Payment, "reference" | "description">,
): InvoiceSummary {
  return {
    id: invoice.id,
    kind: invoice.kind,
    cause: causeOf(invoice),
    revision: invoice.revision,
    number: formatInvoiceNumber(invoice),
    reference,
    description,
    total: toMajor(invoice.total),
    currency: invoice.currency,
    issuedAt: invoice.issuedAt.toISOString(),
    pdfUrl: invoicePdfUrl(ctx, invoice),
  };
}

export const vatView = ({ vat }: InvoiceContent): InvoiceView["vat"] =>
  vat && { percent: vat.percent, amount: toMajor(vat.amount) };

export const UNSIGNED: TaxView = {
  status: "pending",
  controlUnitInvoiceNumber: null,
  signature: null,
  verificationUrl: null,
  controlUnitId: null,
  receiptCounter: null,
  internalData: null,
  controlUnitTime: null,
  itemCode: null,
  originalControlUnitInvoiceNumber: null,
};

export function controlUnitNumber(record?: Pick<TaxRecord, "signature"> | null): string | null {
  const signed = record?.signature as Signature | null | undefined;
  return signed ? `${signed.controlUnitId}/${signed.receiptNumber}` : null;
}

export function taxView(
  { kind, revision, tax }: StoredDocument,
  family: StoredDocument[],
): TaxView | null {
  if (!tax?.signature) return tax && { ...UNSIGNED, status: tax.status };
  const signed = tax.signature as Signature;
  const original = kind === "credit_note" ? invoiceAt(family, revision) : undefined;
  return {
    status: "signed",
    controlUnitInvoiceNumber: controlUnitNumber(tax),
    signature: signed.signature,
    verificationUrl: signed.verificationUrl,
    controlUnitId: signed.controlUnitId,
    receiptCounter: signed.receiptNumber,
    internalData: signed.internalData,
    controlUnitTime: signed.time,
    itemCode: signed.itemCode,
    originalControlUnitInvoiceNumber: controlUnitNumber(original?.tax),
  };
}

export function invoiceEventData(
  invoice: Omit<InvoiceDraft, "toSign"> & { issuedAt: Date },
  number: string,
  tax: TaxView | null,
): InvoiceEventData {
  const { id, kind, revision, currency, content } = invoice;
  return {
    id,
    kind,
    cause: causeOf(invoice),
    number,
    revision,
    reference: content.reference,
    total: toMajor(invoice.total),
    currency,
    issuedAt: invoice.issuedAt.toISOString(),
    buyer: { name: content.buyer.name, taxPin: content.buyer.taxPin },
    lines: linesView(content.lines),
    vat: vatView(content),
    tax,
  };
}
