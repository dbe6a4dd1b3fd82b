import type { CouponRequest } from "@/lib/contract/catalog";
import type { Terms } from "@/lib/pricing/catalog";
import type { Currency } from "@/lib/pricing/money";
import { DAY, type World } from "../world";
import type { HeldPeriod, Holdings } from "./history";

// Prices and sums are worked out here from the rules, with no code of the product's.

export const minor = (major: number): number => Math.round(100 * major);
export const total = (amounts: number[]): number => amounts.reduce((a, b) => a + b, 0);

/** What the seller may add to every tier's rate. */
export const SURCHARGES = { KES: [0, 20_00, -10_00, 35_00], PHP: [0, 2_50, -1_00] };

export const COUPONS: Record<string, Omit<CouponRequest, "code">> = {
  QUARTER: { percentOff: 25, periods: 3, billingCycle: "monthly" },
  THIRD: { percentOff: 33.33, plans: ["core", "growth", "pro"] },
  FLAT: { amountOff: 199, currency: "KES", periods: 2, billingCycle: "monthly" },
  GIFT: { percentOff: 100, periods: 1, billingCycle: "monthly" },
};

export const currencyOf = ({ plan }: Terms): Currency => (plan === "pro" ? "PHP" : "KES");

export const surchargeAt = ({ seen }: World, currency: Currency, at: number): number =>
  seen.priceEdits.findLast((edit) => edit.currency === currency && edit.at <= at)?.surcharge ?? 0;

export function price({ plan, seats, cycle }: Terms, surcharge: number): number {
  const tier = seats > 5000 ? 40 : seats > 500 ? 60 : seats > 50 ? 80 : 100;
  const perSeat = plan === "pro" ? 999 : 100 * (tier + { core: 0, growth: 50, scale: 120 }[plan]);
  return (perSeat + surcharge) * seats * (cycle === "yearly" ? 10 : 1);
}

/** Every price that these terms have been listed at. */
export function pricesSoFar({ seen }: World, terms: Terms): number[] {
  const edits = seen.priceEdits.filter(({ currency }) => currency === currencyOf(terms));
  return [0, ...edits.map(({ surcharge }) => surcharge)].map((each) => price(terms, each));
}

export function covers(code: string, { plan, cycle }: Terms): boolean {
  const { plans = [plan], billingCycle = cycle } = COUPONS[code] ?? {};
  return plans.includes(plan) && billingCycle === cycle;
}

export function discountOn(whole: number, code: string | undefined, terms: Terms): number {
  const { percentOff = 0, amountOff } = COUPONS[code ?? ""] ?? {};
  if (amountOff) return Math.min(whole, minor(amountOff));
  const step = roundingStep(terms);
  return step * Math.round((whole * minor(percentOff)) / (100_00 * step));
}

/** What sums are rounded to: a shilling, or a centavo. */
export const roundingStep = ({ plan }: Terms): number => (plan === "pro" ? 1 : 100);

export const dayRate = (period: HeldPeriod): number => period.price / period.days;

/** The paid periods that reach beyond an instant. */
export const paidBeyond = ({ status, periods }: Holdings, at: number): HeldPeriod[] =>
  status === "cancelled" ? [] : periods.filter(({ end, trial }) => !trial && end > at);

/** What the paid time after an instant is worth, to the millisecond. */
export const worthAfter = (holdings: Holdings, at: number): number =>
  total(paidBeyond(holdings, at).map((p) => (dayRate(p) * (p.end - Math.max(at, p.start))) / DAY));
