import type { Customer } from "@/lib/billing/books/customer";
import type { PriceOutlook } from "@/lib/contract/subscription";
import { anchorAt, periodEnd } from "@/lib/pricing/calendar";
import { listPrice } from "@/lib/pricing/catalog";
import { beforeDiscount, covers, describeCoupon } from "@/lib/pricing/coupon";
import { type Currency, toMajor } from "@/lib/pricing/money";
import { firstRenewalFrom, intendedTerms, isMovedBy } from "@/lib/pricing/subscription";
import { lastPeriod, type Subscription } from "@/lib/pricing/subscription";

function heldCoupon(live: Subscription, currency: Currency, now: Date): PriceOutlook["heldCoupon"] {
  const last = live.periods.findLast(({ discount }) => discount);
  if (!last?.discount) return null;
  const { discount, cycle } = last;
  const carries = last === lastPeriod(live) && covers(discount, intendedTerms(live));
  const periodsLeft = carries ? (discount.periods ?? Infinity) - discount.nth : 0;
  let end = periodsLeft === Infinity ? null : last.end;
  const anchorDay = anchorAt(last.end, live.anchorDay, currency);
  for (let count = 0; end && count < periodsLeft; count++) {
    end = periodEnd(end, cycle, anchorDay, currency);
  }
  if (end && periodsLeft === 0 && end <= now) return null;
  return {
    code: discount.code,
    description: describeCoupon(discount),
    plans: discount.plans ?? null,
    billingCycle: discount.cycle ?? null,
    endsAt: end && end.toISOString(),
  };
}

function keptPrice({ priceBook }: Customer, live: Subscription): PriceOutlook["keptPrice"] {
  const sold = beforeDiscount(lastPeriod(live));
  const { plan, seats, cycle, price } = sold;
  if (price === listPrice(priceBook, sold)) return null;
  return { plan, seats, billingCycle: cycle, amount: toMajor(price) };
}

function priceChange(live: Subscription, currency: Currency): PriceOutlook["priceChange"] {
  const { priceMove: move } = live;
  const terms = intendedTerms(live);
  if (!move || !isMovedBy(move, terms)) return null;
  return {
    oldAmount: toMajor(terms.price),
    newAmount: toMajor(move.newRate * terms.seats),
    billingCycle: terms.cycle,
    effectiveAt: firstRenewalFrom(live, new Date(move.from), currency).toISOString(),
  };
}

/** Why a subscription's price is not the catalog's, and when that ends. */
export function priceOutlook(
  customer: Customer,
  live: Subscription | null,
  now: Date,
): PriceOutlook {
  return {
    heldCoupon: live && heldCoupon(live, customer.currency, now),
    keptPrice: live && keptPrice(customer, live),
    priceChange: live && priceChange(live, customer.currency),
  };
}
