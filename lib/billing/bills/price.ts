import { creditFor, liveSubscription } from "@/lib/billing/books/customer";
import type { Snapshot } from "@/lib/billing/books/load";
import { billKey } from "@/lib/billing/subscriptions/bill-key";
import { type PricedChange, priceChange } from "@/lib/billing/subscriptions/change";
import { priceFor, refuseIfHeld, requireLive } from "@/lib/billing/subscriptions/guards";
import { carriedInLines, quoteRenewal } from "@/lib/billing/subscriptions/next-renewal";
import { planPurchase, planRenewal } from "@/lib/billing/subscriptions/purchase";
import type { BillRequest } from "@/lib/contract/bills";
import { type Coupon, type PricedTerms, type Terms, termsOf } from "@/lib/pricing/catalog";
import type { Minor } from "@/lib/pricing/money";
import { type Line, type Period, periodLines } from "@/lib/pricing/period";
import { fund, type Funding } from "@/lib/pricing/proration";
import {
  knownTerms,
  lastPeriod,
  paidThrough,
  priceAfter,
  renewalTerms,
} from "@/lib/pricing/subscription";
import { requireRedeemable } from "@/lib/billing/subscriptions/coupon";
import { withCoupon } from "@/lib/pricing/coupon";

/** A purchase, a change or a renewal: its lines, and how much of them credit pays. */
export interface Bill extends Funding {
  for: BillRequest["for"];
  /** The same for every try at this bill. */
  key: string;
  /** After any discount. */
  terms: PricedTerms;
  discount: Minor;
  /** The last of the paid time, once it is paid. */
  last: Period;
  /** Before credit. */
  lines: Line[];
  /** Too small to charge earlier, and collected now. */
  carriedIn: Minor;
  /** Unused time that becomes credit. */
  creditIssued: Minor;
  start: Date;
  /** The next billing date, once it is paid. */
  end: Date;
  change?: PricedChange;
}

/** The one price of a bill, for the page, the mail, the prompt and the charge. */
export function priceBill(snapshot: Snapshot, request: BillRequest, coupon?: Coupon): Bill {
  refuseIfHeld(snapshot.customer);
  switch (request.for) {
    case "purchase":
      return purchaseBill(snapshot, request.terms, "plan", coupon);
    case "change":
      return changeBill(snapshot, priceChange(snapshot, request, "plan", coupon));
    case "renewal":
      return renewalBill(snapshot, coupon);
  }
}

function redeem(terms: PricedTerms, coupon?: Coupon): PricedTerms {
  if (!coupon) return terms;
  requireRedeemable(coupon, terms, terms.discount);
  return withCoupon(terms, coupon, 1);
}

/** `field` is where the request named the plan. */
export function purchaseBill(
  snapshot: Snapshot,
  wanted: Terms,
  field: string,
  coupon?: Coupon,
): Bill {
  const { customer } = snapshot;
  const live = liveSubscription(customer);
  const sold = live && knownTerms(live, wanted);
  const whole = sold ?? priceFor(customer, wanted, field);
  const terms = redeem(live ? priceAfter(lastPeriod(live), whole, live.priceMove) : whole, coupon);
  const { period, creditIssued } = planPurchase(snapshot, terms);
  const key = billKey(customer, "purchase", terms);
  return {
    ...fund(terms.price, creditFor(customer, key), customer.currency),
    for: "purchase",
    key,
    terms,
    lines: periodLines(period, customer.currency),
    discount: terms.discount?.amount ?? 0,
    last: period,
    carriedIn: 0,
    creditIssued,
    start: period.start,
    end: period.end,
  };
}

export function changeBill({ now }: Snapshot, change: PricedChange): Bill {
  const { key, quote, scheduled, subscription } = change;
  const [current = subscription.periods[0]] = quote.periods;
  const terms = scheduled ? change.terms : termsOf(current);
  const { amountDue, creditApplied, carried, creditIssued, discount, lines } = quote;
  return {
    for: "change",
    key,
    terms,
    lines,
    discount,
    last: quote.periods.at(-1) ?? current,
    amountDue,
    creditApplied,
    carried,
    carriedIn: 0,
    creditIssued,
    start: scheduled ? paidThrough(subscription) : now,
    end: quote.nextBillingDate,
    change,
  };
}

function renewalBill(snapshot: Snapshot, coupon?: Coupon): Bill {
  const { customer } = snapshot;
  const subscription = requireLive(customer);
  const quote = quoteRenewal(customer, subscription, redeem(renewalTerms(subscription), coupon));
  const { period } = planRenewal(snapshot, subscription, quote.terms);
  return {
    for: "renewal",
    ...quote,
    discount: period.discount?.amount ?? 0,
    last: period,
    lines: [...periodLines(period, customer.currency), ...carriedInLines(quote.carriedIn)],
    creditIssued: 0,
    start: period.start,
    end: period.end,
  };
}
