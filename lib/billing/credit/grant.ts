import type { Books } from "@/lib/billing/books/books";
import { availableCredit } from "@/lib/billing/books/customer";
import { recoverFromCredit } from "@/lib/billing/payments/settle/settle";
import { transact } from "@/lib/billing/subscriptions/transact";
import type { Caller, Context } from "@/lib/context";
import { invalidField } from "@/lib/platform/errors";
import { formatMoney, type Minor, roundingStep, toMajor } from "@/lib/pricing/money";
import { unspentGrants } from "./unspent";

export interface CreditOrder {
  amount: Minor;
  /** For the payer's mail and statement. */
  note?: string;
}

/** The seller's gift. It pays an open order or a renewal that is past due, if it covers it. */
export function grantCredit(ctx: Context, caller: Caller, order: CreditOrder): Promise<void> {
  return transact(ctx, caller, (books) => adjust(books, order, "Credit from us"));
}

/** Corrects a grant. It reaches only granted credit that is neither spent nor reserved. */
export function takeBackCredit(ctx: Context, caller: Caller, order: CreditOrder): Promise<void> {
  return transact(ctx, caller, async (books) => {
    const { creditReserved, currency } = books.customer;
    const unspent = await unspentGrants(books);
    // An open payment will spend granted credit first, like any other.
    const reserved = Math.min(unspent, creditReserved);
    const free = unspent - reserved;
    const most = free - (free % roundingStep(currency));
    if (order.amount > most) {
      const limit = most > 0 ? `At most ${formatMoney(most, currency)}` : "Nothing";
      const why =
        reserved > 0
          ? `An open payment has reserved ${formatMoney(reserved, currency)} of the granted credit.`
          : "Only granted credit that is still unspent counts.";
      throw invalidField("amount", `${limit} can be taken back. ${why}`);
    }
    await adjust(books, { ...order, amount: -order.amount }, "Our credit taken back");
  });
}

async function adjust(books: Books, { amount, note }: CreditOrder, title: string): Promise<void> {
  const { customer } = books;
  const { currency } = customer;
  const step = roundingStep(currency);
  if (amount % step !== 0) {
    throw invalidField("amount", `Send a multiple of ${formatMoney(step, currency)}.`);
  }
  books.post({
    kind: "grant",
    description: note ? `${title}: ${note}` : title,
    legs: { goodwill: amount, credit: -amount },
  });
  books.emit(amount > 0 ? "credit.granted" : "credit.taken_back", {
    amount: toMajor(Math.abs(amount)),
    currency,
    note: note ?? null,
    creditBalance: toMajor(availableCredit(customer)),
  });
  await recoverFromCredit(books);
  books.notify({ kind: "credit_granted", amount, note, paidBill: books.invoices.length > 0 });
}
