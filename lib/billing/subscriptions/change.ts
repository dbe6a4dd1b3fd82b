import type { Books } from "@/lib/billing/books/books";
import { availableCredit, type Customer } from "@/lib/billing/books/customer";
import type { Snapshot } from "@/lib/billing/books/load";
import type { ChangePreview, ChangeTarget } from "@/lib/contract/change";
import { linesView } from "@/lib/contract/format";
import { Refusal } from "@/lib/platform/errors";
import { describeTerms, type PricedTerms, sameTerms } from "@/lib/pricing/catalog";
import { toMajor } from "@/lib/pricing/money";
import type { Line, Period } from "@/lib/pricing/period";
import { type ChangeQuote, fundingLines, periodsKept, quoteChange } from "@/lib/pricing/proration";
import { lastPeriod, paidChange, paidThrough, type Subscription } from "@/lib/pricing/subscription";
import { announce } from "./announce";
import { priceFor, refuseIfHeld, requireLive } from "./guards";
import { periodFromNow, setPeriods, startAfresh } from "./periods";

export interface PricedChange {
  subscription: Subscription;
  terms: PricedTerms;
  quote: ChangeQuote;
  scheduled: boolean;
  replacesScheduled: boolean;
}

function requireChangeable(customer: Customer, now: Date): Subscription {
  refuseIfHeld(customer);
  const subscription = requireLive(customer);
  if (now < paidThrough(subscription)) return subscription;
  throw new Refusal(
    "subscription_past_due",
    "The renewal is not paid yet. Pay it first, or buy the new terms as a new period.",
  );
}

/** Checks and prices a change, for the preview and for the change itself. */
export function priceChange({ customer, now }: Snapshot, target: ChangeTarget): PricedChange {
  const wanted = { plan: target.newPlan, seats: target.newSeats, cycle: target.newCycle };
  const terms = priceFor(customer, wanted, "newPlan");
  const subscription = requireChangeable(customer, now);
  const scheduled = target.when === "period_end";
  if (sameTerms(scheduled ? lastPeriod(subscription) : subscription.periods[0], terms)) {
    throw new Refusal(
      "no_change",
      `The subscription is already on ${describeTerms(terms)}. Choose another plan, seat count or cycle.`,
    );
  }
  const quote = quoteChange({
    periods: subscription.periods,
    free: scheduled || subscription.status === "trial",
    target: terms,
    credit: availableCredit(customer),
    currency: customer.currency,
    now,
  });
  const replaced = subscription.scheduled ?? (scheduled ? undefined : paidChange(subscription));
  return { subscription, terms, quote, scheduled, replacesScheduled: replaced !== undefined };
}

export function previewChange(snapshot: Snapshot, target: ChangeTarget): ChangePreview {
  const { subscription, terms, quote, scheduled, replacesScheduled } = priceChange(
    snapshot,
    target,
  );
  const issued: Line[] =
    quote.creditIssued > 0 ? [{ description: "Added to credit", amount: quote.creditIssued }] : [];
  return {
    amountDueToday: toMajor(quote.amountDue),
    unusedCredit: toMajor(quote.unusedCredit),
    newCharge: toMajor(quote.newCharge),
    creditApplied: toMajor(quote.creditApplied),
    creditIssued: toMajor(quote.creditIssued),
    carriedForward: toMajor(quote.carried),
    currency: snapshot.customer.currency,
    daysLeft: quote.daysLeft,
    daysInPeriod: quote.daysInPeriod,
    startsNewPeriod: quote.startsNewPeriod,
    effectiveAt: (scheduled ? paidThrough(subscription) : snapshot.now).toISOString(),
    nextBillingDate: quote.nextBillingDate.toISOString(),
    nextAmount: toMajor(terms.price),
    cancelAtPeriodEnd: subscription.cancelAtPeriodEnd,
    replacesScheduledChange: replacesScheduled,
    lines: linesView([...quote.lines, ...fundingLines(quote), ...issued]),
  };
}

/** Moves to new terms now, once that is paid for. Returns the span of time that it covers. */
export function applyChange(
  books: Books,
  subscription: Subscription,
  terms: PricedTerms,
): Pick<Period, "start" | "end"> {
  const { status, periods, cancelAtPeriodEnd } = subscription;
  const [current, ...ahead] =
    status === "trial" ? [{ ...periods[0], ...terms }] : periodsKept(periods, terms);
  const changed = current
    ? subscription
    : startAfresh(books, periodFromNow(books, terms), "active");
  if (current) setPeriods(books, changed, [current, ...ahead]);
  changed.scheduled = null;
  changed.cancelAtPeriodEnd = cancelAtPeriodEnd;
  announce(books, "subscription.changed");
  return { start: books.now, end: paidThrough(changed) };
}
