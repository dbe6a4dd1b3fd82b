import { type Customer, liveSubscription } from "@/lib/billing/books/customer";
import { sameTerms, type Terms } from "@/lib/pricing/catalog";
import { renewalTerms } from "@/lib/pricing/subscription";

/**
 * Names a bill, so that the tries at it can be told from other payments. Buying the terms that are
 * about to renew is a try at the renewal.
 */
export function billKey(
  customer: Customer,
  kind: "purchase" | "change" | "renewal",
  terms: Terms,
): string {
  const { id = "none", version = 0 } = customer.subscription ?? {};
  const live = liveSubscription(customer);
  const renews = kind !== "change" && live && sameTerms(renewalTerms(live), terms);
  if (renews) return `renewal:${id}:${version}`;
  return `${kind}:${id}:${version}:${terms.plan}:${terms.seats}:${terms.cycle}`;
}
