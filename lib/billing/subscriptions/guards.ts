import { type Customer, liveSubscription } from "@/lib/billing/books/customer";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { atListPrice, plansOffered, type PricedTerms, type Terms } from "@/lib/pricing/catalog";
import type { Subscription } from "@/lib/pricing/subscription";

export function requireLive(customer: Customer): Subscription {
  const subscription = liveSubscription(customer);
  if (subscription) return subscription;
  throw new Refusal("no_subscription", "This organization has no subscription. Buy one first.");
}

export function refuseIfHeld(customer: Customer): void {
  if (!customer.heldAt) return;
  throw new Refusal(
    "organization_suspended",
    "This organization is suspended, so its plan cannot be bought or changed. Contact support.",
  );
}

/** Prices terms from today's price book. `field` is where the plan was named. */
export function priceFor(customer: Customer, terms: Terms, field: string): PricedTerms {
  const { currency, priceBook } = customer;
  const plans = plansOffered(priceBook, liveSubscription(customer)?.periods[0].plan).map(
    ({ plan }) => plan,
  );
  if (plans.includes(terms.plan)) return atListPrice(priceBook, terms);
  throw invalidField(field, `This organization pays in ${currency}. Choose ${plans.join(", ")}.`);
}
