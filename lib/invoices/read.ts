import type { Context } from "@/lib/context";
import { linesView } from "@/lib/contract/format";
import type { InvoiceList, InvoicesQuery, InvoiceView } from "@/lib/contract/history";
import { pageOf } from "@/lib/contract/paging";
import { Refusal } from "@/lib/platform/errors";
import { toMajor } from "@/lib/pricing/money";
import type { InvoiceContent } from "./draft";
import { localDays } from "./local-days";
import { formatInvoiceNumber, readInvoiceNumber } from "./number";
import { invoiceSummary } from "./view";

const NOT_ETIMS = "This is not an eTIMS tax invoice.";

/** Invoices and credit notes, newest first. */
export async function listInvoices(
  ctx: Context,
  organizationId: string,
  query: InvoicesQuery,
): Promise<InvoiceList> {
  const page = pageOf(query);
  const where = { organizationId, issuedAt: await localDays(ctx, organizationId, query) };
  const [invoices, total] = await Promise.all([
    ctx.db.invoice.findMany({
      where,
      orderBy: { id: "desc" },
      omit: { content: true },
      include: { payment: { select: { reference: true, description: true } } },
      ...page.rows,
    }),
    ctx.db.invoice.count({ where }),
  ]);
  const data = invoices.map((invoice) => invoiceSummary(ctx, invoice, invoice.payment));
  return { success: true, data, paging: page.describe(total) };
}

export async function readInvoice(
  ctx: Context,
  organizationId: string,
  idOrNumber: string,
): Promise<InvoiceView> {
  const invoices = { where: { kind: "invoice" }, select: { kind: true, number: true } } as const;
  const invoice = await ctx.db.invoice.findFirst({
    where: { organizationId, ...(readInvoiceNumber(idOrNumber) ?? { id: idOrNumber }) },
    include: { payment: { select: { reference: true, description: true, invoices } } },
  });
  if (!invoice) {
    throw new Refusal(
      "not_found",
      "This organization has no such invoice. See GET /v1/billing/invoices.",
    );
  }
  const { seller, buyer, lines, vat, methodLabel } = invoice.content as unknown as InvoiceContent;
  const corrected = invoice.kind === "credit_note" ? invoice.payment.invoices[0] : undefined;
  return {
    ...invoiceSummary(ctx, invoice, invoice.payment),
    seller,
    buyer,
    lines: linesView(lines),
    vat: vat && { percent: vat.percent, amount: toMajor(vat.amount) },
    method: methodLabel,
    corrects: corrected ? formatInvoiceNumber(corrected) : null,
    notice: invoice.currency === "KES" ? NOT_ETIMS : null,
  };
}
