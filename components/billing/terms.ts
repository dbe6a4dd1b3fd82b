import type { SubscriptionView } from "@/lib/contract/subscription";
import type { Terms } from "@/lib/pricing/catalog";

type Named = Pick<SubscriptionView, "plan" | "planName" | "seats" | "billingCycle">;

/** The terms of a subscription, a scheduled change or a next charge. None for the free plan. */
export function termsIn(view: Named | null): Terms | null {
  if (!view?.billingCycle || view.plan === "free") return null;
  return { plan: view.plan, planName: view.planName, seats: view.seats, cycle: view.billingCycle };
}

/** Whether other terms are a prorated change. Otherwise they are bought as a new period. */
export function isChangeable({ paidThrough, now }: SubscriptionView): boolean {
  return paidThrough !== null && now < paidThrough;
}
