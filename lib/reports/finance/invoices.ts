import type { Context } from "@/lib/context";
import type { InvoiceRegister, RegisterFilter, RegisterRow } from "@/lib/contract/operator/finance";
import { pageOf, type PageQuery } from "@/lib/contract/paging";
import type { InvoiceContent } from "@/lib/invoices/draft";
import { daysIn } from "@/lib/invoices/local-days";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import type { Invoice, Prisma } from "@/lib/platform/db/generated/client";
import { toMajor } from "@/lib/pricing/money";
import { asText, BATCH_SIZE, type Columns, csvStream, localTime } from "../csv";
import { DEFAULT_CURRENCY } from "../months";

function matching(filter: RegisterFilter): Prisma.InvoiceWhereInput {
  const { currency = DEFAULT_CURRENCY, kind } = filter;
  return { currency, kind, issuedAt: daysIn(currency, filter) };
}

function registerRow(invoice: Invoice): RegisterRow {
  const { id, kind, organizationId, currency } = invoice;
  const { buyer, vat, reference } = invoice.content as unknown as InvoiceContent;
  const [total, tax] = [Number(invoice.total), vat?.amount ?? 0];
  const signed = (amount: number): number => toMajor(kind === "invoice" ? amount : 0 - amount);
  return {
    id,
    kind,
    number: formatInvoiceNumber(invoice),
    issuedAt: invoice.issuedAt.toISOString(),
    organizationId,
    buyer: buyer.name,
    buyerPin: buyer.taxPin,
    reference,
    currency,
    net: signed(total - tax),
    vat: signed(tax),
    total: signed(total),
  };
}

/** Every organization's invoices and credit notes, newest first. */
export async function readRegister(
  { db }: Context,
  query: RegisterFilter & PageQuery,
): Promise<InvoiceRegister> {
  const [page, where] = [pageOf(query), matching(query)];
  const [invoices, total] = await Promise.all([
    db.invoice.findMany({ where, orderBy: [{ issuedAt: "desc" }, { id: "desc" }], ...page.rows }),
    db.invoice.count({ where }),
  ]);
  return { success: true, data: invoices.map(registerRow), paging: page.describe(total) };
}

const COLUMNS: Columns<RegisterRow> = {
  Date: (row) => localTime(new Date(row.issuedAt), row.currency),
  Number: (row) => row.number,
  Kind: (row) => row.kind,
  Buyer: (row) => asText(row.buyer),
  "Buyer's PIN": (row) => asText(row.buyerPin),
  Currency: (row) => row.currency,
  Net: (row) => row.net.toFixed(2),
  VAT: (row) => row.vat.toFixed(2),
  Total: (row) => row.total.toFixed(2),
  Reference: (row) => asText(row.reference),
  Organization: (row) => row.organizationId,
};

/** Oldest first. */
export function exportRegister(
  { db }: Context,
  filter: RegisterFilter,
): ReadableStream<Uint8Array> {
  return csvStream(COLUMNS, async (last) => {
    const after = last && {
      issuedAt: { gte: last.issuedAt },
      NOT: { issuedAt: last.issuedAt, id: { lte: last.id } },
    };
    const invoices = await db.invoice.findMany({
      where: { ...matching(filter), AND: after },
      orderBy: [{ issuedAt: "asc" }, { id: "asc" }],
      take: BATCH_SIZE,
    });
    return invoices.map(registerRow);
  });
}
