import type { Books } from "@/lib/billing/books/books";
import { creditFor, type Customer } from "@/lib/billing/books/customer";
import type { Snapshot } from "@/lib/billing/books/load";
import type { ChangeTarget } from "@/lib/contract/change";
import { Refusal } from "@/lib/platform/errors";
import {
  atKeptRate,
  type Coupon,
  describeTerms,
  type PricedTerms,
  sameTerms,
} from "@/lib/pricing/catalog";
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
import { couponRefused, requireRedeemable } from "./coupon";
import { beforeDiscount, covers } from "@/lib/pricing/coupon";

export interface PricedChange {
  key: string;
  subscription: Subscription;
  /** Before any discount. */
  terms: PricedTerms;
  /** One that is redeemed with it. */
  coupon?: Coupon;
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

/** Checks and prices a change. `field` is where the plan was named. */
export function priceChange(
  { customer, now }: Snapshot,
  target: ChangeTarget,
  field: string,
  coupon?: Coupon,
): PricedChange {
  const listed = priceFor(customer, target.terms, field);
  const subscription = requireChangeable(customer, now);
  const terms = atKeptRate(customer.priceBook, beforeDiscount(lastPeriod(subscription)), listed);
  const scheduled = target.when === "period_end";
  if (sameTerms(scheduled ? lastPeriod(subscription) : subscription.periods[0], terms)) {
    throw new Refusal(
      "no_change",
      `The subscription is already on ${describeTerms(terms)}. Choose another plan, seat count or cycle.`,
    );
  }
  const key = billKey(customer, "change", terms);
  if (coupon && scheduled)
    throw couponRefused("A coupon goes with a bill that is paid now. Use it on the renewal.");
  const held = subscription.periods.find(
    ({ discount }) => discount && covers(discount, terms),
  )?.discount;
  if (coupon) requireRedeemable(coupon, terms, held);
  const quote = quoteChange({
    periods: subscription.periods,
    later: scheduled,
    target: terms,
    coupon,
    credit: creditFor(customer, key),
    currency: customer.currency,
    now,
  });
  const replaced = subscription.scheduled ?? (scheduled ? undefined : paidChange(subscription));
  return {
    key,
    coupon,
    subscription,
    terms,
    quote,
    scheduled,
    replacesScheduled: replaced !== undefined,
  };
}

/** Moves to new terms now, once that is paid for. Returns the span of time that it covers. */
export function applyChange(
  books: Books,
  subscription: Subscription,
  terms: PricedTerms,
  coupon?: Coupon,
): Pick<Period, "start" | "end"> {
  const { customer, now } = books;
  const { cancelAtPeriodEnd } = subscription;
  const { periods, fresh } = periodsAfterChange({
    periods: subscription.periods,
    target: beforeDiscount(terms),
    coupon,
    now,
    currency: customer.currency,
  });
  const startsNow = fresh && periods.length === 1;
  const changed = startsNow ? startAfresh(books, fresh, "active") : subscription;
  if (!startsNow) setPeriods(books, changed, periods as Periods);
  changed.scheduled = null;
  changed.cancelAtPeriodEnd = cancelAtPeriodEnd;
  announce(books, "subscription.changed");
  return { start: books.now, end: paidThrough(changed) };
}
