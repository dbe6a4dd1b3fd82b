import { readCustomer } from "@/lib/billing/books/load";
import { subscriptionState } from "@/lib/billing/subscriptions/view";
import type { Context } from "@/lib/context";
import type { OwnerSubscription } from "@/lib/contract/maya";
import { toMinor } from "@/lib/pricing/money";
import { intervalOf } from "./words";

const FREE_PLAN: OwnerSubscription = {
  plan: "free",
  status: "active",
  billingInterval: "monthly",
  currentPeriodEnd: null,
  trialEnd: null,
  cancelAtPeriodEnd: false,
};

export async function readOwnerSubscription(
  ctx: Context,
  organizationId: string,
): Promise<OwnerSubscription> {
  const state = subscriptionState((await readCustomer(ctx, organizationId)).customer);
  if (!state.id || !state.billingCycle) return FREE_PLAN;
  return {
    id: state.id,
    plan: state.hasAccess ? state.plan : "free",
    status: state.status === "past_due" ? "suspended" : state.status,
    billingInterval: intervalOf(state.billingCycle),
    // Clients show this as the next billing date, so it includes periods paid ahead.
    currentPeriodEnd: state.paidThrough,
    trialEnd: state.trialEnd,
    cancelAtPeriodEnd: state.cancelAtPeriodEnd,
    amount: toMinor(state.amount),
    currency: state.currency.toLowerCase(),
  };
}
