import {
  creditFor,
  type Customer,
  liveSubscription,
  pushesMoney,
  takesPrompts,
} from "@/lib/billing/books/customer";
import { renewalMethod, unusableBecause } from "@/lib/billing/books/default-method";
import type { ACTION_CAUSES } from "@/lib/contract/subscription";
import type { PricedTerms } from "@/lib/pricing/catalog";
import type { Minor } from "@/lib/pricing/money";
import type { Line } from "@/lib/pricing/period";
import { fund, type Funding } from "@/lib/pricing/proration";
import {
  dueAt,
  isBroughtForward,
  renewalTerms,
  type Subscription,
} from "@/lib/pricing/subscription";
import { billKey } from "./bill-key";

export interface RenewalQuote extends Funding {
  key: string;
  terms: PricedTerms;
  /** Carried over from earlier, and collected with this renewal. */
  carriedIn: Minor;
}

export function quoteRenewal(
  customer: Customer,
  subscription: Subscription,
  terms = renewalTerms(subscription),
): RenewalQuote {
  const carriedIn = customer.carriedAmount;
  const key = billKey(customer, "renewal", terms);
  const funding = fund(terms.price + carriedIn, creditFor(customer, key), customer.currency);
  return { key, terms, carriedIn, ...funding };
}

export const carriedInLines = (amount: Minor): Line[] =>
  amount > 0 ? [{ description: "Carried over: too small to charge earlier", amount }] : [];

const CARD_CAUSES = {
  blocked: "card_blocked",
  disputed: "card_disputed",
  expired: "card_expiring",
} as const;

/** Why the next renewal will not pay itself, if it will not. */
export function actionNeeded(
  customer: Customer,
  subscription: Subscription,
): (typeof ACTION_CAUSES)[number] | null {
  const method = renewalMethod(customer);
  if (quoteRenewal(customer, subscription).amountDue === 0) return null;
  if (isBroughtForward(subscription)) return "brought_forward";
  const cause = method && unusableBecause(method, dueAt(subscription), customer.currency);
  if (pushesMoney(customer) && (method?.channel !== "card" || cause)) return "transfer";
  if (!method) return "no_method";
  if (method.channel === "mobile_money") return "mobile_money";
  return cause && CARD_CAUSES[cause];
}

/** Whether the default method will be charged or prompted for what credit leaves. */
export function canCollect(customer: Customer, amountDue: Minor, mpesaCap: Minor): boolean {
  const method = renewalMethod(customer);
  const live = liveSubscription(customer);
  if (!method || !live || isBroughtForward(live)) return false;
  if (method.channel === "card") return !method.blockedReason && !method.disputed;
  return takesPrompts(customer) && amountDue <= mpesaCap;
}
