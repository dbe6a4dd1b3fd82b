import type { Books } from "@/lib/billing/books/books";
import { availableCredit, liveSubscription } from "@/lib/billing/books/customer";
import { subscriptionView } from "@/lib/billing/subscriptions/view";
import type { Refund } from "@/lib/platform/db/generated/client";
import type { ReversalFacts, Standing } from "@/lib/platform/queue/reversal-notices";
import { termsOf } from "@/lib/pricing/catalog";
import { toMinor } from "@/lib/pricing/money";
import { paidThrough } from "@/lib/pricing/subscription";

/** What the organization has now, and what it will be charged next, as its billing page says. */
export function standingOf(books: Pick<Books, "ctx" | "customer" | "now">): Standing {
  const { ctx, customer, now } = books;
  const live = liveSubscription(customer);
  const { nextCharge, status } = subscriptionView(books, ctx.settings.mpesaCap);
  return {
    at: now.toISOString(),
    credit: availableCredit(customer),
    subscription: live && {
      terms: termsOf(live.periods[0]),
      status,
      paidThrough: paidThrough(live).toISOString(),
    },
    nextCharge: nextCharge && {
      dueAt: nextCharge.dueAt,
      amountDue: toMinor(nextCharge.amountDue),
      methodLabel: nextCharge.methodLabel,
      needsAction: nextCharge.needsAction,
    },
  };
}

export const reversalFacts = (books: Books, refund: Refund): ReversalFacts => ({
  source: refund.source,
  undidChange: refund.undidChange,
  creditTaken: Number(refund.creditTaken),
  creditReturned: Number(refund.creditReturned),
  timeTaken: Number(refund.timeTaken),
  owed: Number(refund.owed),
  after: standingOf(books),
});
