import { z } from "zod";
import { addMs, msBetween, wallClock } from "@/lib/pricing/calendar";
import { instant, lenient, wholeNumber } from "../fields";
import { call } from "./call";
import { type PaybillPayment, receiptCode, shillings, textual } from "./fields";
import { type Daraja, refusedBy } from "./http";

const SECOND_MS = 1000;
/** Safaricom documents an HTTP 500 in these words for a span with no payments. */
const NONE_LISTED = /does not have any available transactions/i;

/** Money that no payer sent: Pull also lists the seller's own sweeps to its settlement account. */
const otherRow = z.object({ transactiontype: z.string().regex(/revers|charge|settle/i) });

const rowSchema = z.object({
  transactionId: receiptCode,
  amount: shillings,
  trxDate: lenient(textual),
  billreference: lenient(textual),
});

const pageSchema = z.object({
  ResponseCode: textual.pipe(z.enum(["1000", "1001"])),
  Response: lenient(z.array(z.unknown())),
  TotalPages: lenient(wholeNumber),
});

export interface Pulled {
  payments: PaybillPayment[];
  /** False if a row could not be read, or one second held more than a page. */
  whole: boolean;
}

interface Page extends Pulled {
  totalPages: number | null;
  /** Every row as JSON, since those that are not payments fill a page too. */
  rows: string[];
}

const written = (time: Date): string =>
  wallClock(time, "KES").toISOString().slice(0, 19).replace("T", " ");

/** A time with no zone is on Nairobi's clock. So is one whose "Z" would put it after its span. */
function readTime(text: string | null, to: Date): Date | null {
  const stated = instant.safeParse(text).data;
  if (stated && stated <= to) return stated;
  return instant.safeParse(`${text?.replace(" ", "T").replace(/Z$/, "")}+03:00`).data ?? null;
}

async function readPage(daraja: Daraja, from: Date, to: Date, offset: "0" | "1"): Promise<Page> {
  const reply = await call(daraja, "/pulltransactions/v1/query", {
    ShortCode: daraja.shortCode,
    StartDate: written(from),
    EndDate: written(to),
    OffSetValue: offset,
  });
  const isEmpty = reply.status === 500 && NONE_LISTED.test(JSON.stringify(reply.body ?? ""));
  const { data } = pageSchema.safeParse(isEmpty ? { ResponseCode: "1001" } : reply.body);
  if (!data) throw refusedBy(reply, "list the Paybill's payments");
  const rows = (data.Response ?? []).flat();
  const read = rows
    .filter((row) => !otherRow.safeParse(row).success)
    .map((row) => rowSchema.safeParse(row).data);
  const payments = read
    .filter((row) => row !== undefined)
    .map((row) => ({
      receipt: row.transactionId,
      amount: row.amount,
      paidAt: readTime(row.trxDate, to),
      account: row.billreference,
      payer: null,
    }));
  return {
    payments,
    whole: !read.includes(undefined),
    totalPages: data.TotalPages,
    rows: rows.map((row) => JSON.stringify(row)),
  };
}

/** Whether the offset counts rows or pages, an offset of 1 shows something new only if there is more. */
async function hasMore(daraja: Daraja, from: Date, to: Date, first: Page): Promise<boolean> {
  if (first.totalPages !== null) return first.totalPages > 1;
  if (first.rows.length < 2) return false;
  const seen = new Set(first.rows);
  const next = await readPage(daraja, from, to, "1");
  return next.rows.some((row) => !seen.has(row));
}

/**
 * The payments in a span of time, a part at a time, and some more than once. Safaricom describes
 * its paging in two ways, so a span that fills a page is halved instead.
 */
export async function* pullPayments(daraja: Daraja, from: Date, to: Date): AsyncGenerator<Pulled> {
  const page = await readPage(daraja, from, to, "0");
  const more = await hasMore(daraja, from, to, page);
  const half = Math.floor(msBetween(from, to) / 2 / SECOND_MS) * SECOND_MS;
  if (!more || half === 0) return yield { ...page, whole: page.whole && !more };
  const middle = addMs(from, half);
  yield* pullPayments(daraja, from, middle);
  yield* pullPayments(daraja, middle, to);
}
