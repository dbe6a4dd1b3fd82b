import {
  type Customer,
  liveSubscription,
  type SavedMethod,
  takesPrompts,
} from "@/lib/billing/books/customer";
import { wallClock } from "@/lib/pricing/calendar";
import type { Currency } from "@/lib/pricing/money";
import { dueAt, type Subscription } from "@/lib/pricing/subscription";
import type { Timeline } from "@/lib/pricing/timeline";

/** A card works to the end of its expiry month. */
function expiredBy(card: SavedMethod, instant: Date, currency: Currency): boolean {
  if (card.expYear === null || card.expMonth === null) return false;
  return wallClock(instant, currency).getTime() >= Date.UTC(card.expYear, card.expMonth, 1);
}

/** Why renewals pass a method over at that time, if they do. */
export function unusableBecause(
  method: SavedMethod,
  instant: Date,
  currency: Currency,
): "blocked" | "disputed" | "expired" | null {
  if (method.blockedReason) return "blocked";
  if (method.disputed) return "disputed";
  return expiredBy(method, instant, currency) ? "expired" : null;
}

/** The method that the organization chose, or until then the one that last paid for its plan. */
export function preferredMethod(customer: Customer): SavedMethod | null {
  const id = customer.chosenMethodId ?? customer.lastUsedMethodId;
  return customer.methods.find((method) => method.id === id) ?? null;
}

/**
 * The preferred method while it is usable, else the usable one that most recently paid or was added.
 * With none usable it is still the preferred one, so that the payer can be told what is wrong.
 */
export function defaultMethodAt(customer: Customer, instant: Date): SavedMethod | null {
  const preferred = preferredMethod(customer);
  const candidates = preferred ? [preferred, ...customer.methods] : customer.methods;
  return candidates.find((each) => !unusableBecause(each, instant, customer.currency)) ?? preferred;
}

/** The method that the next renewal goes to. */
export function renewalMethod(customer: Customer): SavedMethod | null {
  const live = liveSubscription(customer);
  return live && defaultMethodAt(customer, dueAt(live));
}

export const timelineOf = (customer: Customer, subscription: Subscription): Timeline => ({
  subscription,
  currency: customer.currency,
  byPrompt:
    takesPrompts(customer) &&
    defaultMethodAt(customer, dueAt(subscription))?.channel === "mobile_money",
  held: customer.heldAt !== null,
});
