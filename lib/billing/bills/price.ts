import { creditFor, liveSubscription } from "@/lib/billing/books/customer";
import type { Snapshot } from "@/lib/billing/books/load";
import { billKey } from "@/lib/billing/subscriptions/bill-key";
import { type PricedChange, priceChange } from "@/lib/billing/subscriptions/change";
import { priceFor, refuseIfHeld, requireLive } from "@/lib/billing/subscriptions/guards";
import { carriedInLines, quoteRenewal } from "@/lib/billing/subscriptions/next-renewal";
import { planPurchase, planRenewal } from "@/lib/billing/subscriptions/purchase";
import type { BillRequest } from "@/lib/contract/bills";
import { type PricedTerms, type Terms, termsOf } from "@/lib/pricing/catalog";
import type { Minor } from "@/lib/pricing/money";
import { type Line, periodLine } from "@/lib/pricing/period";
import { fund, type Funding } from "@/lib/pricing/proration";
import { knownTerms, paidThrough } from "@/lib/pricing/subscription";

/** A purchase, a change or a renewal: its lines, and how much of them credit pays. */
export interface Bill extends Funding {
  for: BillRequest["for"];
  /** The same for every try at this bill. */
  key: string;
  terms: PricedTerms;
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
export function priceBill(snapshot: Snapshot, request: BillRequest): Bill {
  refuseIfHeld(snapshot.customer);
  switch (request.for) {
    case "purchase":
      return purchaseBill(snapshot, request.terms, "plan");
    case "change":
      return changeBill(snapshot, priceChange(snapshot, request, "plan"));
    case "renewal":
      return renewalBill(snapshot);
  }
}

/** `field` is where the request named the plan. */
export function purchaseBill(snapshot: Snapshot, wanted: Terms, field: string): Bill {
  const { customer } = snapshot;
  const live = liveSubscription(customer);
  const sold = live && knownTerms(live, wanted);
  const terms = sold ? termsOf(sold) : priceFor(customer, wanted, field);
  const { period, creditIssued } = planPurchase(snapshot, terms);
  const key = billKey(customer, "purchase", terms);
  return {
    ...fund(terms.price, creditFor(customer, key), customer.currency),
    for: "purchase",
    key,
    terms,
    lines: [periodLine(period, customer.currency)],
    carriedIn: 0,
    creditIssued,
    start: period.start,
    end: period.end,
  };
}

export function changeBill({ now }: Snapshot, change: PricedChange): Bill {
  const { key, terms, quote, scheduled, subscription } = change;
  const { amountDue, creditApplied, carried, creditIssued, lines } = quote;
  return {
    for: "change",
    key,
    terms,
    lines,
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

function renewalBill(snapshot: Snapshot): Bill {
  const { customer } = snapshot;
  const subscription = requireLive(customer);
  const quote = quoteRenewal(customer, subscription);
  const { period } = planRenewal(snapshot, subscription, quote.terms);
  return {
    ...quote,
    for: "renewal",
    lines: [periodLine(period, customer.currency), ...carriedInLines(quote.carriedIn)],
    creditIssued: 0,
    start: period.start,
    end: period.end,
  };
}
