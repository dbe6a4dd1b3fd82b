import { availableCredit, type Customer } from "@/lib/billing/books/customer";
import { expiredBy } from "@/lib/billing/methods/describe";
import type { ACTION_CAUSES } from "@/lib/contract/subscription";
import type { UpcomingRenewal } from "@/lib/platform/queue/notices";
import type { PricedTerms } from "@/lib/pricing/catalog";
import type { Minor } from "@/lib/pricing/money";
import type { Line } from "@/lib/pricing/period";
import { fund, type Funding } from "@/lib/pricing/proration";
import { dueAt, renewalTerms, type Subscription } from "@/lib/pricing/subscription";

export interface RenewalQuote extends Funding {
  terms: PricedTerms;
  /** Carried over from earlier, and collected with this renewal. */
  carriedIn: Minor;
}

export function quoteRenewal(customer: Customer, subscription: Subscription): RenewalQuote {
  const terms = renewalTerms(subscription);
  const carriedIn = customer.carriedAmount;
  const funding = fund(terms.price + carriedIn, availableCredit(customer), customer.currency);
  return { ...funding, terms, carriedIn };
}

export const carriedInLines = (amount: Minor): Line[] =>
  amount > 0 ? [{ description: "Carried over: too small to charge earlier", amount }] : [];

/** Why the next renewal will not pay itself, if it will not. */
export function actionNeeded(
  customer: Customer,
  subscription: Subscription,
): (typeof ACTION_CAUSES)[number] | null {
  const method = customer.defaultMethod;
  if (quoteRenewal(customer, subscription).amountDue === 0) return null;
  if (!method) return "no_method";
  if (method.channel === "mobile_money") return "mobile_money";
  if (method.blockedReason) return "card_blocked";
  return expiredBy(method, dueAt(subscription), customer.currency) ? "card_expiring" : null;
}

/** Whether the default method will be charged or prompted for what credit leaves. */
export function canCollect(customer: Customer, amountDue: Minor, mpesaCap: Minor): boolean {
  const method = customer.defaultMethod;
  if (!method) return false;
  if (method.channel === "card") return !method.blockedReason;
  return customer.promptsEnabled && amountDue <= mpesaCap;
}

export const upcomingRenewal = (subscription: Subscription): UpcomingRenewal => ({
  ...renewalTerms(subscription),
  dueAt: dueAt(subscription).toISOString(),
});
