import { anchorAt, periodEnd } from "./calendar";
import { type PricedTerms, sameTerms, type Terms } from "./catalog";
import { type Currency, type Minor, sum } from "./money";
import { type PartDay, type Period, valueLeft } from "./period";
import { beforeDiscount, carryCoupon } from "./coupon";

export const SUBSCRIPTION_STATUSES = [
  "trial",
  "active",
  "past_due",
  "suspended",
  "cancelled",
] as const;
export type SubscriptionStatus = (typeof SUBSCRIPTION_STATUSES)[number];

export type EndReason = "period_ended" | "cancelled_at_once" | "unpaid" | "refunded";

export type Periods = [Period, ...Period[]];

/** The seller has moved a subscriber to another price, from the first renewal at or after `from`. */
export type PriceMove = Pick<Terms, "plan" | "cycle"> & {
  /** The seat counts that keep the old rate: the subscriber's, and fewer in its tier. */
  fromSeats: number;
  toSeats: number;
  /** For one seat and one period. */
  oldRate: Minor;
  newRate: Minor;
  from: string;
};

/** The fields are explained in the Prisma schema. */
export interface Subscription {
  id: string;
  status: SubscriptionStatus;
  version: number;
  /** The current period, then any paid ahead. While a renewal is unpaid, the last one paid for. */
  periods: Periods;
  anchorDay: number;
  cancelAtPeriodEnd: boolean;
  trialEnd: Date | null;
  /** Before any discount. */
  scheduled: PricedTerms | null;
  priceMove: PriceMove | null;
  deferredDueAt: Date | null;
  broughtForwardTo: Date | null;
  graceFrom: Date | null;
  graceExtendedTo: Date | null;
  troubleSince: Date | null;
  handledThrough: Date;
  suspendedAt: Date | null;
  endedAt: Date | null;
  endReason: EndReason | null;
}

export const lastPeriod = ({ periods }: Subscription): Period => periods.at(-1) ?? periods[0];
export const paidThrough = (subscription: Subscription): Date => lastPeriod(subscription).end;

export const dueAt = (subscription: Subscription): Date =>
  subscription.deferredDueAt ?? paidThrough(subscription);

/** A reversal moved the next renewal earlier. That lapses as soon as another period is paid for. */
export const isBroughtForward = (subscription: Subscription): boolean =>
  subscription.broughtForwardTo?.getTime() === paidThrough(subscription).getTime();

/** What the subscription is to renew on, at the price that it was sold at. */
export const intendedTerms = (subscription: Subscription): PricedTerms =>
  beforeDiscount(subscription.scheduled ?? lastPeriod(subscription));

export function firstRenewalFrom(subscription: Subscription, from: Date, currency: Currency): Date {
  const { cycle } = intendedTerms(subscription);
  let renewal = paidThrough(subscription);
  const anchorDay = anchorAt(renewal, subscription.anchorDay, currency);
  while (renewal < from) renewal = periodEnd(renewal, cycle, anchorDay, currency);
  return renewal;
}

export const isMovedBy = (move: PriceMove, terms: PricedTerms): boolean =>
  terms.plan === move.plan &&
  terms.cycle === move.cycle &&
  terms.seats >= move.fromSeats &&
  terms.seats <= move.toSeats &&
  beforeDiscount(terms).price === move.oldRate * terms.seats;

/** The price of a period on `sold` that follows `previous`, with any move of price and any coupon. */
export function priceAfter(
  previous: Pick<Period, "end" | "discount">,
  sold: PricedTerms,
  move: PriceMove | null,
): PricedTerms {
  const moved = move && isMovedBy(move, sold) && previous.end >= new Date(move.from);
  const terms = moved ? { ...beforeDiscount(sold), price: move.newRate * sold.seats } : sold;
  return carryCoupon(terms, previous.discount);
}

export const renewalTerms = (subscription: Subscription): PricedTerms =>
  priceAfter(lastPeriod(subscription), intendedTerms(subscription), subscription.priceMove);

/** These terms as they were sold, if the subscription is on them or is going to be. */
export function knownTerms(
  { periods, scheduled }: Subscription,
  terms: Terms,
): PricedTerms | undefined {
  return (scheduled ? [...periods, scheduled] : periods).findLast((each) => sameTerms(each, terms));
}

/** Whether buying these terms adds a period, as opposed to starting afresh. */
export const continues = (subscription: Subscription, terms: Terms): boolean =>
  subscription.status !== "suspended" && knownTerms(subscription, terms) !== undefined;

/** The first period paid ahead on other terms than today's. */
export const paidChange = ({ periods }: Subscription): Period | undefined =>
  periods.find((period) => !sameTerms(period, periods[0]));

/** What the time that is paid for and still ahead is worth. */
export function paidTimeValue(
  { status, periods }: Subscription,
  now: Date,
  partDay: PartDay,
  currency: Currency,
): Minor {
  if (status !== "active") return 0;
  return sum(periods.map((period) => valueLeft(period, now, partDay, currency)));
}

/** What time alone does: periods paid ahead begin, and a cancellation takes effect. */
export function asOf(subscription: Subscription, now: Date): Subscription {
  if (subscription.status === "cancelled") return subscription;
  const [current, next, ...rest] = subscription.periods;
  if (now < current.end) return subscription;
  if (next) {
    const version = subscription.version + 1;
    return asOf({ ...subscription, version, periods: [next, ...rest] }, now);
  }
  if (!subscription.cancelAtPeriodEnd) return subscription;
  return { ...subscription, status: "cancelled", endedAt: current.end, endReason: "period_ended" };
}
