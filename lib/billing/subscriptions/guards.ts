import { type Account, liveSubscription } from "@/lib/billing/books/customer";
import { Refusal, invalidField } from "@/lib/platform/errors";
import { type PricedTerms, type Terms, atListPrice, plansOf } from "@/lib/pricing/catalog";
import type { Subscription } from "@/lib/pricing/subscription";

export function requireLive(account: Account): Subscription {
  const subscription = liveSubscription(account);
  if (subscription) return subscription;
  throw new Refusal("no_subscription", "This organization has no subscription. Buy one first.");
}

export function refuseIfHeld(account: Account): void {
  if (!account.heldAt) return;
  throw new Refusal(
    "organization_suspended",
    "This organization is suspended, so its plan cannot be bought or changed. Contact support.",
  );
}

/** Prices terms from the organization's own price book. `field` is where the plan was named. */
export function priceFor({ currency }: Account, terms: Terms, field: string): PricedTerms {
  const plans = plansOf(currency);
  if (plans.includes(terms.plan)) return atListPrice(currency, terms);
  throw invalidField(field, `This organization pays in ${currency}. Choose ${plans.join(", ")}.`);
}
