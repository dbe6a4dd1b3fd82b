import type { Books } from "@/lib/billing/books/books";
import { creditFor, type Customer } from "@/lib/billing/books/customer";
import type { Snapshot } from "@/lib/billing/books/load";
import type { ChangeTarget } from "@/lib/contract/change";
import { Refusal } from "@/lib/platform/errors";
import { describeTerms, type PricedTerms, sameTerms } from "@/lib/pricing/catalog";
import type { Period } from "@/lib/pricing/period";
import { type ChangeQuote, periodsAfterChange, quoteChange } from "@/lib/pricing/proration";
import {
  lastPeriod,
  paidChange,
  paidThrough,
  type Periods,
  type Subscription,
} from "@/lib/pricing/subscription";
import { announce } from "./announce";
import { priceFor, refuseIfHeld, requireLive } from "./guards";
import { setPeriods, startAfresh } from "./periods";
import { billKey } from "./bill-key";

export interface PricedChange {
  key: string;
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

/** Checks and prices a change, for its quote and for the change itself. `field` is where the plan was named. */
export function priceChange(
  { customer, now }: Snapshot,
  target: ChangeTarget,
  field: string,
): PricedChange {
  const terms = priceFor(customer, target.terms, field);
  const subscription = requireChangeable(customer, now);
  const scheduled = target.when === "period_end";
  if (sameTerms(scheduled ? lastPeriod(subscription) : subscription.periods[0], terms)) {
    throw new Refusal(
      "no_change",
      `The subscription is already on ${describeTerms(terms)}. Choose another plan, seat count or cycle.`,
    );
  }
  const key = billKey(customer, "change", terms);
  const quote = quoteChange({
    periods: subscription.periods,
    free: scheduled || subscription.status === "trial",
    target: terms,
    credit: creditFor(customer, key),
    currency: customer.currency,
    now,
  });
  const replaced = subscription.scheduled ?? (scheduled ? undefined : paidChange(subscription));
  return { key, subscription, terms, quote, scheduled, replacesScheduled: replaced !== undefined };
}

/** Moves to new terms now, once that is paid for. Returns the span of time that it covers. */
export function applyChange(
  books: Books,
  subscription: Subscription,
  terms: PricedTerms,
): Pick<Period, "start" | "end"> {
  const { customer, now } = books;
  const { cancelAtPeriodEnd } = subscription;
  const { periods, fresh } = periodsAfterChange(
    subscription.periods,
    terms,
    now,
    customer.currency,
  );
  const startsNow = fresh && periods.length === 1;
  const changed = startsNow ? startAfresh(books, fresh, "active") : subscription;
  if (!startsNow) setPeriods(books, changed, periods as Periods);
  changed.scheduled = null;
  changed.cancelAtPeriodEnd = cancelAtPeriodEnd;
  announce(books, "subscription.changed");
  return { start: books.now, end: paidThrough(changed) };
}
