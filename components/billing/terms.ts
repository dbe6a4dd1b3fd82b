import type { SubscriptionView } from "@/lib/contract/subscription";
import { sameTerms, type Terms } from "@/lib/pricing/catalog";

type Named = Pick<SubscriptionView, "plan" | "seats" | "billingCycle">;

/** The terms of a subscription, a scheduled change or a next charge. None for the free plan. */
export function termsIn(view: Named | null): Terms | null {
  if (!view?.billingCycle || view.plan === "free") return null;
  return { plan: view.plan, seats: view.seats, cycle: view.billingCycle };
}

export function renewalTermsOf(subscription: SubscriptionView): Terms | null {
  return termsIn(subscription.nextCharge ?? subscription.scheduledChange ?? subscription);
}

/** Whether buying these terms adds a period, as opposed to starting afresh. */
export function isRenewal(subscription: SubscriptionView, terms: Terms): boolean {
  const { status, scheduledChange, nextCharge } = subscription;
  if (status !== "active" && status !== "past_due") return false;
  return [subscription, scheduledChange, nextCharge]
    .map(termsIn)
    .some((known) => known !== null && sameTerms(known, terms));
}

/** Whether other terms are a prorated change. Otherwise they are bought as a new period. */
export function isChangeable({ paidThrough, now }: SubscriptionView): boolean {
  return paidThrough !== null && now < paidThrough;
}
