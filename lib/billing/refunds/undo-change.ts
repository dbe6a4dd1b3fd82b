import type { Books } from "@/lib/billing/books/books";
import { liveSubscription } from "@/lib/billing/books/customer";
import { announce } from "@/lib/billing/subscriptions/announce";
import { type Replaced, readChange } from "@/lib/billing/subscriptions/past-changes";
import { setPeriods } from "@/lib/billing/subscriptions/periods";
import type { Payment, Refund } from "@/lib/platform/db/generated/client";
import { describeTerms, sameTerms } from "@/lib/pricing/catalog";
import { type Minor, sum } from "@/lib/pricing/money";
import { type Period, valueLeft } from "@/lib/pricing/period";
import { lastPeriod, type Periods, type Subscription } from "@/lib/pricing/subscription";
import { paidSince } from "./own-time";

export type Undo = Omit<Replaced, "periods"> & { periods: Periods };

interface UndoPlan {
  undo: Undo;
  time: Minor;
  used: Minor;
  creditReturned: Minor;
}

const outline = (periods: Period[]): string =>
  JSON.stringify(periods.map((each) => [describeTerms(each), each.price, each.start, each.end]));

/** Null unless all of a change is reversed, and the subscription is still as that change left it. */
export async function planUndo(
  books: Books,
  payment: Payment,
  refund: Refund,
): Promise<UndoPlan | null> {
  const { customer, now } = books;
  const live = liveSubscription(customer);
  if (payment.purpose !== "change" || refund.amount !== payment.receivedAmount) return null;
  if (live?.status !== "active" || live.id !== payment.subscriptionId) return null;
  const change = await readChange(books, payment.id);
  if (!change) return null;

  const running = (periods: Period[]): Period[] => periods.filter(({ end }) => end > now);
  const [current, ...ahead] = running(change.before.periods);
  if (!current || outline(running(change.after)) !== outline(live.periods)) return null;
  const [own, ...since] = await paidSince(books, payment, live.id);
  const isUndone = (each?: { refunds: Refund[] }): boolean =>
    each?.refunds.some(({ undidChange }) => undidChange) ?? false;
  if (isUndone(own) || !since.every(isUndone)) return null;

  const worth = (periods: Period[], at: Date): Minor =>
    sum(periods.map((period) => valueLeft(period, at, "left", customer.currency)));
  const gained = (at: Date): Minor => worth(change.after, at) - worth(change.before.periods, at);
  const used = Math.max(0, gained(payment.periodStart ?? now) - gained(now));
  const [amount, creditSpent] = [Number(refund.amount), Number(payment.creditApplied)];
  const time = amount + creditSpent - used;

  // Without the operator's consent, nobody gets back credit or earlier time that they have used up.
  const beyondAmount = refund.source === "operator" ? 0 : Math.max(0, used - amount);
  if (beyondAmount > creditSpent) return null;
  return {
    undo: { ...change.before, periods: [current, ...ahead] },
    time,
    used: used - beyondAmount,
    creditReturned: creditSpent - beyondAmount,
  };
}

/** Puts the earlier terms and dates back. A cancellation, or a change scheduled since, stays. */
export function undoChange(books: Books, subscription: Subscription, undo: Undo): void {
  setPeriods(books, subscription, undo.periods);
  subscription.anchorDay = undo.anchorDay;
  subscription.broughtForwardTo = undo.broughtForwardTo;
  const scheduled = subscription.scheduled ?? undo.scheduled;
  const isChange = scheduled && !sameTerms(scheduled, lastPeriod(subscription));
  subscription.scheduled = isChange ? scheduled : null;
  announce(books, "subscription.changed");
}
