import { type Account, liveSubscription } from "@/lib/billing/books/customer";
import type { Books } from "@/lib/billing/books/books";
import type { Payment } from "@/lib/platform/db/generated/client";
import type { Subscription } from "@/lib/pricing/subscription";
import { quoteRenewal } from "@/lib/billing/subscriptions/next-renewal";
import { markPaid } from "../settle/unpaid";
import type { RenewalOrder } from "./order";
import { type Draft, recordPayment } from "./record";

/** No gateway is involved, so it is recorded and settled in the same commit. */
export async function payFromCredit(books: Books, draft: Omit<Draft, "source">): Promise<Payment> {
  const { payment } = await recordPayment(books, { ...draft, source: { flow: "credit" } });
  return markPaid(books, payment, null);
}

export function renewalDraft(
  account: Account,
  subscription: Subscription,
): Omit<Draft, "source"> & { order: RenewalOrder } {
  const { amountDue, creditApplied, ...priced } = quoteRenewal(account, subscription);
  const { id: subscriptionId, version } = subscription;
  return {
    order: { purpose: "renewal", subscriptionId, version, ...priced },
    amount: amountDue,
    creditApplied,
  };
}

/** Pays a past-due renewal the moment that credit covers it. */
export async function recoverFromCredit(books: Books): Promise<void> {
  const { account } = books;
  const subscription = liveSubscription(account);
  if (subscription?.status !== "past_due" || account.heldAt) return;
  if (account.openCharges.some(({ flow }) => flow === "saved_card")) return;
  const draft = renewalDraft(account, subscription);
  if (draft.amount === 0) await payFromCredit(books, draft);
}
