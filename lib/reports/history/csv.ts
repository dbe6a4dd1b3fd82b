import type { Context } from "@/lib/context";
import type { PaymentFilter } from "@/lib/contract/history";
import type { InvoiceContent } from "@/lib/invoices/draft";
import { invoiceAt, latestRevision } from "@/lib/invoices/family";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import { type Invoice, type Payment, Prisma } from "@/lib/platform/db/generated/client";
import { sum } from "@/lib/pricing/money";
import { formatPhone } from "@/lib/pricing/mpesa";
import { asText, BATCH_SIZE, type Columns, csvStream, decimal, localTime } from "../csv";
import { matching } from "./search";

type Document = Pick<Invoice, "kind" | "number" | "revision" | "refundId" | "content">;

type Row = Omit<Payment, "order" | "metadata"> & {
  invoices: Document[];
};

/** A row shows the money that moved, so a correction changes only its invoice's number. */
const ofMoney = ({ invoices }: Row, kind: Invoice["kind"]): Document[] =>
  invoices.filter(
    (each) => each.kind === kind && (kind === "invoice" ? each.revision === 0 : each.refundId),
  );

function invoiceNumber({ invoices }: Row): string {
  const latest = invoiceAt(invoices, latestRevision(invoices));
  return latest ? formatInvoiceNumber(latest) : "";
}

/** Blank where no document of that kind shows tax. */
function vat(row: Row, kind: Invoice["kind"]): string {
  const amounts = ofMoney(row, kind).flatMap(
    ({ content }) => (content as unknown as InvoiceContent).vat?.amount ?? [],
  );
  return amounts.length > 0 ? decimal(sum(amounts)) : "";
}

const COLUMNS: Columns<Row> = {
  Date: (row) => localTime(row.createdAt, row.currency),
  Reference: (row) => row.reference,
  Invoice: invoiceNumber,
  Description: (row) => asText(row.description),
  Status: (row) => row.status,
  Currency: (row) => row.currency,
  Amount: (row) => decimal(row.amount),
  "Credit applied": (row) => decimal(row.creditApplied),
  Refunded: (row) => decimal(row.refundedAmount),
  "Credit notes": (row) => ofMoney(row, "credit_note").map(formatInvoiceNumber).join(" "),
  Method: (row) => asText(row.methodLabel),
  // Its spaces keep a spreadsheet from reading it as a number.
  Phone: (row) => row.phone && formatPhone(row.phone),
  Plan: (row) => row.plan,
  Seats: (row) => row.seats,
  Cycle: (row) => row.cycle,
  "Period start": (row) => localTime(row.periodStart, row.currency),
  "Period end": (row) => localTime(row.periodEnd, row.currency),
  "Paid at": (row) => localTime(row.paidAt, row.currency),
  "Failure reason": (row) => asText(row.failureReason),
  VAT: (row) => vat(row, "invoice"),
  "VAT refunded": (row) => vat(row, "credit_note"),
  "Receipt number": (row) => asText(row.receiptNumber),
};

/** Newest first. */
export async function exportPayments(
  ctx: Context,
  organizationId: string,
  filter: PaymentFilter,
): Promise<ReadableStream<Uint8Array>> {
  const where = await matching(ctx, organizationId, filter);
  return csvStream(COLUMNS, async (last) => {
    const batch = await ctx.db.$queryRaw<{ id: string }[]>`
      SELECT id FROM payments
      WHERE ${where} ${last ? Prisma.sql`AND id < ${last.id}` : Prisma.empty}
      ORDER BY id DESC LIMIT ${BATCH_SIZE}`;
    return ctx.db.payment.findMany({
      where: { id: { in: batch.map(({ id }) => id) } },
      orderBy: { id: "desc" },
      omit: { order: true, metadata: true },
      include: {
        invoices: {
          select: { kind: true, number: true, revision: true, refundId: true, content: true },
          orderBy: { number: "asc" },
        },
      },
    });
  });
}
