import { DAY_MS, daysBetween, formatDate, periodEnd } from "./calendar";
import { describeTerms, type PricedTerms, termsOf } from "./catalog";
import { type Currency, type Minor, roundingStep, share } from "./money";
import { describeCoupon } from "./coupon";

export interface Period extends PricedTerms {
  start: Date;
  end: Date;
  /** The length that the price is for. It exceeds end − start once a refund took time back. */
  days: number;
  /** Nothing was paid for it, so it is worth nothing. Its price is what it would renew at. */
  trial?: true;
}

/** One row of a quote or an invoice. Credits are negative. */
export interface Line {
  description: string;
  amount: Minor;
}

/** Whether the day under way still counts as ahead. */
export type PartDay = "left" | "used";

export function newPeriod(
  terms: PricedTerms,
  start: Date,
  anchorDay: number,
  currency: Currency,
): Period {
  const end = periodEnd(start, terms.cycle, anchorDay, currency);
  return { ...termsOf(terms), start, end, days: daysBetween(start, end) };
}

/** Whole days, except in a period that has not begun and that a refund has cut short. */
export function daysLeft(period: Period, now: Date, partDay: PartDay): number {
  if (now < period.start) return daysBetween(period.start, period.end);
  const exact = Math.max(0, daysBetween(now, period.end));
  return partDay === "left" ? Math.ceil(exact) : Math.floor(exact);
}

/** What the rest of a period is worth at its price. */
export function valueLeft(period: Period, now: Date, partDay: PartDay, currency: Currency): Minor {
  if (period.trial) return 0;
  const msLeft = Math.round(daysLeft(period, now, partDay) * DAY_MS);
  return share(period.price, msLeft, period.days * DAY_MS, roundingStep(currency));
}

/** The same span of time on other terms. */
export const onTerms = ({ start, end, days, trial }: Period, terms: PricedTerms): Period => ({
  start,
  end,
  days,
  ...termsOf(terms),
  ...(trial && { trial }),
});

/** The whole price, then any discount. They add up to `terms.price`. */
export function priceLines({ price, discount }: PricedTerms, description: string): Line[] {
  if (!discount) return [{ description, amount: price }];
  return [
    { description, amount: price + discount.amount },
    {
      description: `Coupon ${discount.code}: ${describeCoupon(discount)}`,
      amount: 0 - discount.amount,
    },
  ];
}

export function periodLines(period: Period, currency: Currency): Line[] {
  const dates = `${formatDate(period.start, currency)} to ${formatDate(period.end, currency)}`;
  return priceLines(period, `${describeTerms(period)}: ${dates}`);
}
