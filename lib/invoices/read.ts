import type { Context } from "@/lib/context";
import { linesView } from "@/lib/contract/format";
import type { InvoiceList, InvoicesQuery, InvoiceView } from "@/lib/contract/invoices";
import { pageOf } from "@/lib/contract/paging";
import type { Transaction } from "@/lib/platform/db/client";
import type { Invoice } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { whyNotCorrectable } from "./correction";
import { invoiceAt, readFamily, type StoredDocument } from "./family";
import { localDays } from "./local-days";
import { formatInvoiceNumber, readInvoiceNumber } from "./number";
import { invoiceSummary, taxView, vatView } from "./view";

type Numbered = Pick<Invoice, "kind" | "revision" | "number">;

const NOTICES = {
  none: "This is not an eTIMS tax invoice.",
  pending: "Not yet signed by KRA eTIMS, so it cannot be used for tax. A signed copy will follow.",
  failed: "Not signed: KRA eTIMS has not accepted it, so it cannot be used for tax yet.",
  signed: null,
};

function numberAt(family: Numbered[], revision: number): string | null {
  const invoice = invoiceAt(family, revision);
  return invoice ? formatInvoiceNumber(invoice) : null;
}

const replacementOf = ({ kind, revision }: Numbered, family: Numbered[]): string | null =>
  kind === "invoice" ? numberAt(family, revision + 1) : null;

/** Invoices and credit notes, newest first. */
export async function listInvoices(
  ctx: Context,
  organizationId: string,
  query: InvoicesQuery,
): Promise<InvoiceList> {
  const page = pageOf(query);
  const where = { organizationId, issuedAt: await localDays(ctx, organizationId, query) };
  const corrections = {
    where: { revision: { gt: 0 } },
    select: { kind: true, revision: true, number: true },
  };
  const [invoices, total] = await Promise.all([
    ctx.db.invoice.findMany({
      where,
      orderBy: { id: "desc" },
      omit: { content: true },
      include: {
        payment: { select: { reference: true, description: true, invoices: corrections } },
        tax: { select: { status: true } },
      },
      ...page.rows,
    }),
    ctx.db.invoice.count({ where }),
  ]);
  const data = invoices.map((invoice) => ({
    ...invoiceSummary(ctx, invoice, invoice.payment),
    replacedBy: replacementOf(invoice, invoice.payment.invoices),
    taxStatus: invoice.tax?.status ?? null,
  }));
  return { success: true, data, paging: page.describe(total) };
}

/** A document with all the others of its payment. Null for `organizationId` is the operator's. */
export async function findDocument(
  tx: Transaction,
  organizationId: string | null,
  idOrNumber: string,
): Promise<{ document: StoredDocument; family: StoredDocument[] }> {
  const named = readInvoiceNumber(idOrNumber) ?? { id: idOrNumber };
  const found = await tx.invoice.findFirst({
    where: { organizationId: organizationId ?? undefined, ...named },
    select: { id: true, paymentId: true },
  });
  const family = found ? await readFamily(tx, found.paymentId) : [];
  const document = family.find(({ id }) => id === found?.id);
  if (document) return { document, family };
  throw new Refusal(
    "not_found",
    organizationId
      ? "This organization has no such invoice. See GET /v1/billing/invoices."
      : "No invoice or credit note has that number or id.",
  );
}

export async function readInvoice(
  ctx: Context,
  organizationId: string,
  idOrNumber: string,
): Promise<InvoiceView> {
  const { document, family } = await findDocument(ctx.db, organizationId, idOrNumber);
  const { kind, revision, content, currency, tax } = document;
  const payment = await ctx.db.payment.findUniqueOrThrow({
    where: { id: document.paymentId },
    select: {
      reference: true,
      description: true,
      receiptNumber: true,
      organization: { select: { testClock: true } },
    },
  });
  const now = payment.organization.testClock ?? ctx.now();
  return {
    ...invoiceSummary(ctx, document, payment),
    seller: content.seller,
    buyer: content.buyer,
    lines: linesView(content.lines),
    vat: vatView(content),
    method: content.methodLabel,
    receiptNumber: payment.receiptNumber,
    payTo: content.payTo ?? [],
    corrects: kind === "credit_note" ? numberAt(family, revision) : null,
    replaces: kind === "invoice" ? numberAt(family, revision - 1) : null,
    replacedBy: replacementOf(document, family),
    correctable: !whyNotCorrectable(document, family, { now, byPayer: true }),
    tax: taxView(document, family),
    notice: currency === "KES" ? NOTICES[tax?.status ?? "none"] : null,
  };
}
