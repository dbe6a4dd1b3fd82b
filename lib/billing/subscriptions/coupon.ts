import { type Customer } from "@/lib/billing/books/customer";
import { invalidField, type Refusal } from "@/lib/platform/errors";
import type { Coupon, Discount, PricedTerms, Terms } from "@/lib/pricing/catalog";
import { covers, lastsTo } from "@/lib/pricing/coupon";
import { lastPeriod } from "@/lib/pricing/subscription";

export const couponRefused = (problem: string): Refusal =>
  invalidField("coupon", problem, "invalid_coupon");

/** `held` is the discount that these terms would get without the new coupon. */
export function requireRedeemable(coupon: Coupon, terms: Terms, held: Discount | undefined): void {
  if (held)
    throw couponRefused(
      `You already have the coupon ${held.code}, and can hold only one at a time.`,
    );
  if (covers(coupon, terms)) return;
  const wrongCycle = coupon.cycle && coupon.cycle !== terms.cycle;
  throw couponRefused(
    wrongCycle
      ? `This coupon is for ${coupon.cycle} billing only.`
      : "This coupon is not for this plan.",
  );
}

/**
 * Terms that were quoted with a coupon, as its next period now. Null if other bills have used the
 * coupon up meanwhile.
 */
export function asNextDiscounted(
  { subscription, usedCoupons }: Customer,
  terms: PricedTerms,
): PricedTerms | null {
  const { discount } = terms;
  if (!discount) return terms;
  const latest = subscription && lastPeriod(subscription).discount;
  const continues = latest?.code === discount.code;
  if (!continues && usedCoupons.includes(discount.code)) return null;
  const nth = continues ? latest.nth + 1 : 1;
  return lastsTo(discount, nth) ? { ...terms, discount: { ...discount, nth } } : null;
}
