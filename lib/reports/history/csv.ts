import { stringify } from "csv-stringify/sync";
import type { Context } from "@/lib/context";
import type { PaymentFilter } from "@/lib/contract/history";
import type { InvoiceContent } from "@/lib/invoices/draft";
import { formatInvoiceNumber, type InvoiceNumber } from "@/lib/invoices/number";
import { type Payment, Prisma } from "@/lib/platform/db/generated/client";
import { wallClock } from "@/lib/pricing/calendar";
import { type Currency, sum, toMajor } from "@/lib/pricing/money";
import { formatPhone } from "@/lib/pricing/mpesa";
import { matching } from "./search";

const BATCH_SIZE = 500;

type Row = Omit<Payment, "order" | "metadata"> & {
  invoices: (InvoiceNumber & { content: unknown })[];
};

// Where the list separator is a semicolon, Excel starts a new cell after one, even within quotes.
const BEFORE_FORMULA = /(^|;)(?=[\s\p{Cf}"]*[=+\-@＝＋－＠])/gu;

/** One line that no spreadsheet takes for a formula. */
const asText = (text: string | null): string =>
  (text ?? "").replace(/[\p{Cc}\u2028\u2029]+/gu, " ").replace(BEFORE_FORMULA, "$1'");

const decimal = (amount: bigint | number): string => toMajor(amount).toFixed(2);

const localTime = (instant: Date | null, currency: Currency): string =>
  instant ? wallClock(instant, currency).toISOString().slice(0, 19).replace("T", " ") : "";

const numbers = ({ invoices }: Row, kind: InvoiceNumber["kind"]): string =>
  invoices
    .filter((invoice) => invoice.kind === kind)
    .map(formatInvoiceNumber)
    .join(" ");

/** Blank where no document of that kind shows tax. */
function vat({ invoices }: Row, kind: InvoiceNumber["kind"]): string {
  const amounts = invoices
    .filter((invoice) => invoice.kind === kind)
    .flatMap(({ content }) => (content as InvoiceContent).vat?.amount ?? []);
  return amounts.length > 0 ? decimal(sum(amounts)) : "";
}

// Spreadsheets find a column by its place, so a new one goes last.
const COLUMNS: Record<string, (row: Row) => string | number | null> = {
  Date: (row) => localTime(row.createdAt, row.currency),
  Reference: (row) => row.reference,
  Invoice: (row) => numbers(row, "invoice"),
  Description: (row) => asText(row.description),
  Status: (row) => row.status,
  Currency: (row) => row.currency,
  Amount: (row) => decimal(row.amount),
  "Credit applied": (row) => decimal(row.creditApplied),
  Refunded: (row) => decimal(row.refundedAmount),
  "Credit notes": (row) => numbers(row, "credit_note"),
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
  "M-Pesa receipt": (row) => asText(row.receiptNumber),
};

const encode = (records: unknown[][], bom = false): Uint8Array =>
  Buffer.from(stringify(records, { bom, record_delimiter: "windows" }));

/** Newest first. A batch is read only when the last was taken, and holds no connection after. */
export async function exportPayments(
  ctx: Context,
  organizationId: string,
  filter: PaymentFilter,
): Promise<ReadableStream<Uint8Array>> {
  const where = await matching(ctx, organizationId, filter);
  const cells = Object.values(COLUMNS);
  let before: string | undefined;
  return new ReadableStream({
    start: (stream) => stream.enqueue(encode([Object.keys(COLUMNS)], true)),
    async pull(stream) {
      const batch = await ctx.db.$queryRaw<{ id: string }[]>`
        SELECT id FROM payments
        WHERE ${where} ${before ? Prisma.sql`AND id < ${before}` : Prisma.empty}
        ORDER BY id DESC LIMIT ${BATCH_SIZE}`;
      const rows = await ctx.db.payment.findMany({
        where: { id: { in: batch.map(({ id }) => id) } },
        orderBy: { id: "desc" },
        omit: { order: true, metadata: true },
        include: {
          invoices: {
            select: { kind: true, number: true, content: true },
            orderBy: { number: "asc" },
          },
        },
      });
      if (rows.length > 0) stream.enqueue(encode(rows.map((row) => cells.map((of) => of(row)))));
      if (rows.length < BATCH_SIZE) stream.close();
      before = rows.at(-1)?.id;
    },
  });
}
