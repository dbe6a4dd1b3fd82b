import type { Snapshot } from "@/lib/billing/books/load";
import type { PricedChange } from "@/lib/billing/subscriptions/change";
import type { QuoteView } from "@/lib/contract/bills";
import type { ChangePreview } from "@/lib/contract/change";
import { linesView } from "@/lib/contract/format";
import { daysBetween, formatDate } from "@/lib/pricing/calendar";
import { nameOf, PERIOD_NOUN, type PricedTerms, type Terms } from "@/lib/pricing/catalog";
import { countOf, toMajor } from "@/lib/pricing/money";
import type { Line } from "@/lib/pricing/period";
import { fundingLines } from "@/lib/pricing/proration";
import { type Bill, changeBill } from "./price";
import { liveSubscription } from "@/lib/billing/books/customer";
import { covers, describeCoupon } from "@/lib/pricing/coupon";
import { priceAfter } from "@/lib/pricing/subscription";

const withSeats = (terms: Terms): string => `${nameOf(terms)} with ${countOf(terms.seats, "seat")}`;

const forOnePeriod = (terms: Terms): string =>
  `${withSeats(terms)} for a ${PERIOD_NOUN[terms.cycle]}`;

function summarize({ customer, now }: Snapshot, { terms, change, start, end }: Bill): string {
  if (!change || change.quote.startsNewPeriod) return forOnePeriod(terms);
  if (change.scheduled) {
    return `${withSeats(terms)}, ${terms.cycle}, from ${formatDate(start, customer.currency)}`;
  }
  const [current, ...ahead] = change.subscription.periods;
  if (current.trial && ahead.length === 0) return `${withSeats(terms)} for the rest of the trial`;
  const days = ahead.length > 0 ? Math.ceil(daysBetween(now, end)) : change.quote.daysLeft;
  const span = days > 0 ? `for ${countOf(days, "day")}` : "until the renewal";
  const added = terms.seats - current.seats;
  if (terms.plan !== current.plan || added === 0) return `${withSeats(terms)} ${span}`;
  return `${countOf(Math.abs(added), added > 0 ? "more seat" : "fewer seat")} ${span}`;
}

/** They add up to the amount due. */
function allLines(bill: Bill): Line[] {
  const leftOver = bill.change?.quote.creditIssued ?? 0;
  const issued = leftOver > 0 ? [{ description: "Added to credit", amount: leftOver }] : [];
  return [...bill.lines, ...fundingLines(bill), ...issued];
}

/** What would renew once this bill is paid. */
function nextTerms({ customer }: Snapshot, { last, change }: Bill): PricedTerms {
  return priceAfter(last, change?.terms ?? last, liveSubscription(customer)?.priceMove ?? null);
}

/** The code of a coupon that the subscription has, and that does not cover the new terms. */
function endedCoupon({ customer }: Snapshot, { terms }: Bill): string | null {
  const held = liveSubscription(customer)?.periods[0].discount;
  return held && !covers(held, terms) ? held.code : null;
}

export function quoteView(snapshot: Snapshot, bill: Bill): QuoteView {
  const { plan, seats, cycle, discount } = bill.terms;
  return {
    billId: bill.key,
    for: bill.for,
    summary: summarize(snapshot, bill),
    plan,
    planName: nameOf(bill.terms),
    seats,
    billingCycle: cycle,
    currency: snapshot.customer.currency,
    amountDue: toMajor(bill.amountDue),
    creditApplied: toMajor(bill.creditApplied),
    discount: toMajor(bill.discount),
    coupon: discount ? { code: discount.code, description: describeCoupon(discount) } : null,
    endsCoupon: endedCoupon(snapshot, bill),
    creditIssued: toMajor(bill.creditIssued),
    lines: linesView(allLines(bill)),
    periodStart: bill.start.toISOString(),
    periodEnd: bill.end.toISOString(),
    nextAmount: toMajor(nextTerms(snapshot, bill).price),
  };
}

/** The same bill, in the shape that `GET /v1/billing/upgrade/preview` was published with. */
export function previewOf(snapshot: Snapshot, change: PricedChange): ChangePreview {
  const bill = changeBill(snapshot, change);
  const { quote, subscription } = change;
  return {
    amountDueToday: toMajor(bill.amountDue),
    unusedCredit: toMajor(quote.unusedCredit),
    newCharge: toMajor(quote.newCharge),
    creditApplied: toMajor(bill.creditApplied),
    creditIssued: toMajor(bill.creditIssued),
    carriedForward: toMajor(bill.carried),
    currency: snapshot.customer.currency,
    daysLeft: quote.daysLeft,
    daysInPeriod: quote.daysInPeriod,
    startsNewPeriod: quote.startsNewPeriod,
    effectiveAt: bill.start.toISOString(),
    nextBillingDate: bill.end.toISOString(),
    nextAmount: toMajor(nextTerms(snapshot, bill).price),
    cancelAtPeriodEnd: subscription.cancelAtPeriodEnd,
    replacesScheduledChange: change.replacesScheduled,
    lines: linesView(allLines(bill)),
  };
}
