import type { Books } from "@/lib/billing/books/books";
import { liveSubscription } from "@/lib/billing/books/customer";
import type { Snapshot } from "@/lib/billing/books/load";
import { anchorAt, localDay } from "@/lib/pricing/calendar";
import { describeTerms, type PricedTerms, sameTerms } from "@/lib/pricing/catalog";
import type { Minor } from "@/lib/pricing/money";
import { newPeriod, onTerms, type Period } from "@/lib/pricing/period";
import { continues, paidThrough, type Subscription } from "@/lib/pricing/subscription";
import { paidTimeValue, intendedTerms } from "@/lib/pricing/subscription";
import { renewalStart } from "@/lib/pricing/timeline";
import { announce } from "./announce";
import { creditUnusedTime, setPeriods, startAfresh } from "./periods";

/** The period that one more renewal buys. */
export function planRenewal(
  { customer: { currency }, now }: Snapshot,
  subscription: Subscription,
  terms: PricedTerms,
): { period: Period; anchorDay: number } {
  const start = renewalStart(subscription, now);
  // A refund can leave the paid time ending on any day.
  const anchorDay =
    start > paidThrough(subscription)
      ? localDay(start, currency)
      : anchorAt(start, subscription.anchorDay, currency);
  return { period: newPeriod(terms, start, anchorDay, currency), anchorDay };
}

const runningTrial = (subscription: Subscription | null, now: Date): Period | undefined =>
  subscription?.periods.find(({ trial, end }) => trial && now < end);

/** The period that a purchase buys, and what the paid time that it displaces is worth. */
export function planPurchase(
  snapshot: Snapshot,
  terms: PricedTerms,
): { period: Period; creditIssued: Minor } {
  const { customer, now } = snapshot;
  const { currency } = customer;
  const live = liveSubscription(customer);
  if (live && continues(live, terms)) {
    return { period: planRenewal(snapshot, live, terms).period, creditIssued: 0 };
  }
  const start = runningTrial(live, now)?.end ?? now;
  return {
    period: newPeriod(terms, start, localDay(start, currency), currency),
    creditIssued: live ? paidTimeValue(live, now, "used", currency) : 0,
  };
}

/** Gives the organization one period on these terms, and returns it. */
export function applyPurchase(books: Books, terms: PricedTerms, paymentId: string): Period {
  const { customer, now } = books;
  const live = liveSubscription(customer);
  if (live && continues(live, terms)) return addPeriod(books, live, terms);

  const { period, creditIssued } = planPurchase(books, terms);
  if (live) {
    const description = `Unused time on ${describeTerms(live.periods[0])}`;
    creditUnusedTime(books, creditIssued, description, paymentId);
  }
  const subscription = startAfresh(books, period, "active");
  const trial = runningTrial(live, now);
  if (trial) {
    subscription.periods = [onTerms(trial, terms), period];
    subscription.trialEnd = trial.end;
  }
  if (!live) announce(books, "subscription.created");
  else if (live.status === "trial" || live.suspendedAt) announce(books, "subscription.activated");
  else announce(books, "subscription.changed");
  return period;
}

/** Renews: early, on time, or for a period that was missed. */
export function addPeriod(books: Books, subscription: Subscription, terms: PricedTerms): Period {
  const { period, anchorDay } = planRenewal(books, subscription, terms);
  const [current] = subscription.periods;
  const begun = period.start <= books.now;
  const activates = subscription.status === "trial" && !begun;

  // Paying for one more period on today's terms puts a scheduled change off, and does not drop it.
  const intended = intendedTerms(subscription);
  subscription.scheduled = sameTerms(intended, terms) ? null : intended;
  subscription.anchorDay = anchorDay;
  subscription.status = "active";
  subscription.cancelAtPeriodEnd = false;
  subscription.suspendedAt = null;
  setPeriods(books, subscription, begun ? [period] : [...subscription.periods, period]);

  announce(books, activates ? "subscription.activated" : "subscription.renewed");
  if (begun && !sameTerms(current, terms)) announce(books, "subscription.changed");
  return period;
}
