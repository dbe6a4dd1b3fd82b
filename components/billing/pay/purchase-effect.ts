import { formatFor, PERIOD_NOUN } from "@/components/format";
import type { SubscriptionView } from "@/lib/contract/subscription";
import type { Terms } from "@/lib/pricing/catalog";
import { isRenewal } from "../terms";

export interface PurchaseEffect {
  title: string;
  explanation: string;
}

/** What buying one period on these terms will do, in words for before the payment. */
export function purchaseEffect(subscription: SubscriptionView, terms: Terms): PurchaseEffect {
  const { status, paidThrough, cancelAtPeriodEnd, scheduledChange, unusedValue } = subscription;
  const { date, money } = formatFor(subscription.currency);
  const period = PERIOD_NOUN[terms.cycle];
  const starts = `A new ${period} starts as soon as you pay.`;
  const effect = (title: string, ...sentences: (string | false | null)[]): PurchaseEffect => ({
    title,
    explanation: sentences.filter(Boolean).join(" "),
  });

  if (!paidThrough) return effect("Start your plan", `Your first ${period} starts when you pay.`);
  if (status === "trial") return effect("Start your plan", starts, "The trial ends then.");
  if (status === "suspended") {
    return effect("Restore access", starts, "The time without access is not billed.");
  }
  const lifted = cancelAtPeriodEnd && "It also lifts your cancellation.";
  if (isRenewal(subscription, terms)) {
    return status === "past_due"
      ? effect(
          "Pay the renewal",
          `This pays the ${period} that began on ${date(paidThrough)}, and stops the retries.`,
        )
      : effect(
          "Renew early",
          `You are paid through ${date(paidThrough)}. This adds one ${period} after that.`,
          lifted,
        );
  }
  return effect(
    "Start a new period",
    starts,
    status === "past_due" && "The unpaid renewal is dropped.",
    unusedValue > 0 && `The unused ${money(unusedValue)} of your current plan goes to credit.`,
    scheduledChange && "It replaces the scheduled change.",
    lifted,
  );
}
