import type { Customer } from "@/lib/billing/books/customer";
import { quoteRenewal } from "@/lib/billing/subscriptions/next-renewal";
import type { Subscription } from "@/lib/pricing/subscription";
import type { RenewalOrder } from "./order";
import type { Draft } from "./record";

export function draftRenewal(
  customer: Customer,
  subscription: Subscription,
): Omit<Draft, "source"> & { order: RenewalOrder } {
  const { amountDue, creditApplied, ...priced } = quoteRenewal(customer, subscription);
  const { id: subscriptionId, version } = subscription;
  return {
    order: { purpose: "renewal", subscriptionId, version, ...priced },
    amount: amountDue,
    creditApplied,
  };
}
