import type { Books } from "@/lib/billing/books/books";
import type { Caller, Context } from "@/lib/context";
import { Refusal } from "@/lib/platform/errors";
import { formatNumericDate } from "@/lib/pricing/calendar";
import { describeTerms, type PricedTerms } from "@/lib/pricing/catalog";
import { formatMoney, sum } from "@/lib/pricing/money";
import { valueLeft } from "@/lib/pricing/period";
import { paidChange, paidThrough, type Subscription } from "@/lib/pricing/subscription";
import { announce } from "./announce";
import { refuseIfHeld, requireLive } from "./guards";
import { creditUnusedTime, setPeriods } from "./periods";
import { transact } from "./transact";

export function scheduleChange(
  books: Books,
  subscription: Subscription,
  terms: PricedTerms,
): string {
  subscription.scheduled = terms;
  subscription.version += 1;
  announce(books, "subscription.change_scheduled");
  const date = formatNumericDate(paidThrough(subscription), books.customer.currency);
  return `Change scheduled: ${describeTerms(terms)} from ${date}. Nothing is charged today.`;
}

/** Periods already paid ahead on the new terms go to credit. Returns the message for the payer. */
export function withdrawChange(ctx: Context, caller: Caller): Promise<string> {
  return transact(ctx, caller, (books) => {
    const { customer, now } = books;
    refuseIfHeld(customer);
    const subscription = requireLive(customer);
    const paid = paidChange(subscription);
    if (!paid && !subscription.scheduled) {
      throw new Refusal("no_change", "No change is scheduled, so there is nothing to withdraw.");
    }
    const [current, ...ahead] = subscription.periods;
    const dropped = paid ? ahead.splice(ahead.indexOf(paid)) : [];
    const credit = sum(dropped.map((period) => valueLeft(period, now, "used", customer.currency)));
    creditUnusedTime(books, credit, "Withdrawn change that was paid ahead");
    subscription.scheduled = null;
    setPeriods(books, subscription, [current, ...ahead]);
    announce(books, "subscription.change_withdrawn");
    const refund = ` The ${formatMoney(credit, customer.currency)} paid ahead for it is now credit.`;
    return `The scheduled change was withdrawn.${credit > 0 ? refund : ""}`;
  });
}
