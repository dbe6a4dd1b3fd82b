import {
  type Coupon,
  type Discount,
  PERIOD_NOUN,
  type PricedTerms,
  type Terms,
  termsOf,
} from "./catalog";
import { countOf, formatMoney, roundingStep, share } from "./money";

/** Codes match in any letter case, with spaces and invisible marks dropped. */
export const readCode = (typed: string): string =>
  typed
    .normalize("NFKC")
    .replace(/[\s\p{Cf}]/gu, "")
    .replace(/\p{Pd}/gu, "-")
    .toUpperCase();

export const covers = ({ cycle, plans }: Pick<Coupon, "cycle" | "plans">, terms: Terms): boolean =>
  (cycle ?? terms.cycle) === terms.cycle && (plans?.includes(terms.plan) ?? true);

export const lastsTo = ({ periods }: Coupon, nth: number): boolean => nth <= (periods ?? Infinity);

export function beforeDiscount({ discount, ...terms }: PricedTerms): PricedTerms {
  return termsOf({ ...terms, price: terms.price + (discount?.amount ?? 0) });
}

/** The terms as the coupon's `nth` period, or at their whole price if it does not reach them. */
export function withCoupon(
  terms: PricedTerms,
  coupon: Coupon | undefined,
  nth: number,
): PricedTerms {
  const whole = beforeDiscount(terms);
  if (!coupon || !covers(coupon, whole) || !lastsTo(coupon, nth)) return whole;
  const { percentOff = 0, amountOff, currency } = coupon;
  const off =
    amountOff ?? share(whole.price, Math.round(percentOff * 100), 100_00, roundingStep(currency));
  const amount = Math.min(off, whole.price);
  return { ...whole, price: whole.price - amount, discount: { ...coupon, amount, nth } };
}

/** The terms of the period that follows one with this discount. */
export const carryCoupon = (terms: PricedTerms, earlier: Discount | undefined): PricedTerms =>
  withCoupon(terms, earlier, (earlier?.nth ?? 0) + 1);

/** "25% off for 3 months". */
export function describeCoupon({
  percentOff,
  amountOff,
  currency,
  periods,
  cycle,
}: Coupon): string {
  const off = amountOff === undefined ? `${percentOff}%` : formatMoney(amountOff, currency);
  return `${off} off${periods ? ` for ${countOf(periods, PERIOD_NOUN[cycle ?? "monthly"])}` : ""}`;
}
