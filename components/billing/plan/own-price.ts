import { formatFor } from "@/components/format";
import type { SubscriptionView } from "@/lib/contract/subscription";
import {
  atKeptRate,
  atListPrice,
  PERIOD_NOUN,
  type PriceBook,
  sameTerms,
} from "@/lib/pricing/catalog";
import type { Terms } from "@/lib/pricing/catalog";
import { covers } from "@/lib/pricing/coupon";
import { countOf, type Minor, toMinor } from "@/lib/pricing/money";
import { isChangeable, termsIn } from "../terms";

/** What one period on these terms costs this organization, before any coupon. */
export function ownPrice(view: SubscriptionView, catalog: PriceBook, terms: Terms): Minor {
  const { keptPrice: kept, scheduledChange: planned, priceChange, now } = view;
  const listed = atListPrice(catalog, terms);
  // An overdue renewal on a scheduled change is at the price that the change was made at.
  const due = isChangeable(view) ? null : termsIn(planned);
  if (due && planned && !planned.coupon && sameTerms(due, terms)) return toMinor(planned.amount);
  if (!kept) return listed.price;
  const sold = { ...kept, cycle: kept.billingCycle, price: toMinor(kept.amount) };
  if (!sameTerms(sold, terms)) {
    return isChangeable(view) ? atKeptRate(catalog, sold, listed).price : listed.price;
  }
  const moved = priceChange?.oldAmount === kept.amount && priceChange.effectiveAt <= now;
  return moved ? toMinor(priceChange.newAmount) : sold.price;
}

/** Why the bill for these terms will differ from the catalog, or from what is paid today. */
export function priceNotes(view: SubscriptionView, catalog: PriceBook, terms: Terms): string[] {
  const { keptPrice: kept, heldCoupon: held, priceChange, currency } = view;
  const { money, date } = formatFor(currency);
  const notes = [];
  if (kept) {
    const sold = `${money(kept.amount)} a ${PERIOD_NOUN[kept.billingCycle]} for ${countOf(kept.seats, "seat")}`;
    const until = priceChange ? `, until ${date(priceChange.effectiveAt)}` : "";
    const keepsRate = ownPrice(view, catalog, terms) !== atListPrice(catalog, terms).price;
    notes.push(
      keepsRate
        ? `You keep the rate that you were sold at, ${sold}${until}. The other prices here are today's.`
        : `You were sold your plan at ${sold}. This choice puts every seat on today's price.`,
    );
  }
  if (held) {
    const limits = { plans: held.plans ?? undefined, cycle: held.billingCycle ?? undefined };
    notes.push(
      covers(limits, terms)
        ? `Your coupon ${held.code} (${held.description}) comes off this price.`
        : `Your coupon ${held.code} does not cover this choice, and would end.`,
    );
  }
  return notes;
}
