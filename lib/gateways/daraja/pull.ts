import { z } from "zod";
import { addMs, msBetween, wallClock } from "@/lib/pricing/calendar";
import { instant, lenient, wholeNumber } from "../fields";
import { call } from "./call";
import { type PaybillPayment, receiptCode, shillings, textual } from "./fields";
import { type Daraja, refusedBy } from "./http";

const SECOND_MS = 1000;

const rowSchema = z.object({
  transactionId: receiptCode,
  amount: shillings,
  trxDate: lenient(instant),
  billreference: lenient(textual),
  transactiontype: lenient(textual),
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
}

const written = (time: Date): string =>
  wallClock(time, "KES").toISOString().slice(0, 19).replace("T", " ");

async function readPage(daraja: Daraja, from: Date, to: Date, offset: "0" | "1"): Promise<Page> {
  const reply = await call(daraja, "/pulltransactions/v1/query", {
    ShortCode: daraja.shortCode,
    StartDate: written(from),
    EndDate: written(to),
    OffSetValue: offset,
  });
  const { data } = pageSchema.safeParse(reply.body);
  if (!data) throw refusedBy(reply, "list the Paybill's payments");
  const rows = (data.Response ?? []).flat().map((row) => rowSchema.safeParse(row).data);
  const payments = rows
    .filter((row) => row !== undefined)
    .filter(({ transactiontype }) => !/revers|charge/i.test(transactiontype ?? ""))
    .map((row) => ({
      receipt: row.transactionId,
      amount: row.amount,
      paidAt: row.trxDate,
      account: row.billreference,
      payer: null,
    }));
  return { payments, whole: !rows.includes(undefined), totalPages: data.TotalPages };
}

/** Whether the offset counts rows or pages, an offset of 1 shows something new only if there is more. */
async function hasMore(daraja: Daraja, from: Date, to: Date, first: Page): Promise<boolean> {
  if (first.totalPages !== null) return first.totalPages > 1;
  if (first.payments.length < 2) return false;
  const seen = new Set(first.payments.map(({ receipt }) => receipt));
  const next = await readPage(daraja, from, to, "1");
  return next.payments.some(({ receipt }) => !seen.has(receipt));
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
