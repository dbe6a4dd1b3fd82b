import type { Books } from "@/lib/billing/books/books";
import { liveSubscription } from "@/lib/billing/books/customer";
import { anchorAt, localDay } from "@/lib/pricing/calendar";
import { describeTerms, type PricedTerms, sameTerms } from "@/lib/pricing/catalog";
import { newPeriod, type Period } from "@/lib/pricing/period";
import { continues, paidThrough, type Subscription } from "@/lib/pricing/subscription";
import { paidTimeValue, renewalTerms } from "@/lib/pricing/subscription";
import { renewalStart } from "@/lib/pricing/timeline";
import { announce } from "./announce";
import { creditUnusedTime, periodFromNow, setPeriods, startAfresh } from "./periods";

/** Gives the organization one period on these terms, and returns it. */
export function applyPurchase(books: Books, terms: PricedTerms, paymentId: string): Period {
  const { customer, now } = books;
  const live = liveSubscription(customer);
  if (live && continues(live, terms)) return addPeriod(books, live, terms);

  if (live) {
    const unused = paidTimeValue(live, now, "used", customer.currency);
    creditUnusedTime(books, unused, `Unused time on ${describeTerms(live.periods[0])}`, paymentId);
  }
  const period = periodFromNow(books, terms);
  startAfresh(books, period, "active");
  if (!live) announce(books, "subscription.created");
  else if (live.status === "trial" || live.suspendedAt) announce(books, "subscription.activated");
  else announce(books, "subscription.changed");
  return period;
}

/** Renews: early, on time, or for a period that was missed. */
export function addPeriod(books: Books, subscription: Subscription, terms: PricedTerms): Period {
  const { customer, now } = books;
  const start = renewalStart(subscription, now);
  // A refund can leave the paid time ending on any day.
  subscription.anchorDay =
    start > paidThrough(subscription)
      ? localDay(start, customer.currency)
      : anchorAt(start, subscription.anchorDay, customer.currency);
  const period = newPeriod(terms, start, subscription.anchorDay, customer.currency);
  const [current] = subscription.periods;
  const begun = start <= now;

  // Paying for one more period on today's terms puts a scheduled change off, and does not drop it.
  const intended = renewalTerms(subscription);
  subscription.scheduled = sameTerms(intended, terms) ? null : intended;
  subscription.status = "active";
  subscription.cancelAtPeriodEnd = false;
  subscription.suspendedAt = null;
  setPeriods(books, subscription, begun ? [period] : [...subscription.periods, period]);

  announce(books, "subscription.renewed");
  if (begun && !sameTerms(current, terms)) announce(books, "subscription.changed");
  return period;
}
