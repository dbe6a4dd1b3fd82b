import type { Books } from "@/lib/billing/books/books";
import { availableCredit } from "@/lib/billing/books/customer";
import { recoverFromCredit } from "@/lib/billing/payments/settle/settle";
import { transact } from "@/lib/billing/subscriptions/transact";
import type { Caller, Context } from "@/lib/context";
import { invalidField } from "@/lib/platform/errors";
import { formatMoney, type Minor, roundingStep, toMajor } from "@/lib/pricing/money";

export interface CreditOrder {
  amount: Minor;
  /** For the payer's mail and statement. */
  note?: string;
}

/** The seller's gift. It pays an open order or a renewal that is past due, if it covers it. */
export function grantCredit(ctx: Context, caller: Caller, order: CreditOrder): Promise<void> {
  return transact(ctx, caller, (books) => adjust(books, order, "Credit from us"));
}

/** Corrects a grant. It never reaches further than what was granted and is still there. */
export function takeBackCredit(ctx: Context, caller: Caller, order: CreditOrder): Promise<void> {
  return transact(ctx, caller, async (books) => {
    const { customer, tx } = books;
    const { _sum } = await tx.ledgerEntry.aggregate({
      where: { organizationId: customer.id, account: "goodwill", kind: "grant" },
      _sum: { amount: true },
    });
    const most = Math.min(Number(_sum.amount ?? 0), availableCredit(customer));
    if (order.amount > most) {
      const left = formatMoney(most, customer.currency);
      throw invalidField("amount", `Only ${left} of granted credit is left to take back.`);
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
