import type { Terms } from "@/lib/pricing/catalog";
import { DAY } from "../world";
import type { HeldPeriod, Holdings } from "./history";

// Prices and sums are worked out here from the rules, with no code of the product's.

export const minor = (major: number): number => Math.round(100 * major);
export const total = (amounts: number[]): number => amounts.reduce((a, b) => a + b, 0);

export function price({ plan, seats, cycle }: Terms): number {
  const tier = seats > 5000 ? 40 : seats > 500 ? 60 : seats > 50 ? 80 : 100;
  const perSeat = plan === "pro" ? 999 : 100 * (tier + { core: 0, growth: 50, scale: 120 }[plan]);
  return perSeat * seats * (cycle === "yearly" ? 10 : 1);
}

/** What sums are rounded to: a shilling, or a centavo. */
export const roundingStep = ({ plan }: Terms): number => (plan === "pro" ? 1 : 100);

export const dayRate = (period: HeldPeriod): number => price(period) / period.days;

/** The paid periods that reach beyond an instant. */
export const paidBeyond = ({ status, periods }: Holdings, at: number): HeldPeriod[] =>
  status === "cancelled" ? [] : periods.filter(({ end, trial }) => !trial && end > at);

/** What the paid time after an instant is worth, to the millisecond. */
export const worthAfter = (holdings: Holdings, at: number): number =>
  total(paidBeyond(holdings, at).map((p) => (dayRate(p) * (p.end - Math.max(at, p.start))) / DAY));
