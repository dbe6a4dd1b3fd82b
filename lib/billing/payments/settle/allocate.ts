import type { Books } from "@/lib/billing/books/books";
import { creditFor, type Customer, liveSubscription } from "@/lib/billing/books/customer";
import type { Legs } from "@/lib/billing/books/ledger";
import type { Payment, PaymentEffect } from "@/lib/platform/db/generated/client";
import { addDays } from "@/lib/pricing/calendar";
import { carriedBy, orderOf, type SubscriptionOrder } from "../record/order";
import { paidThrough, renewalTerms, type Subscription } from "@/lib/pricing/subscription";
import { asNextDiscounted } from "@/lib/billing/subscriptions/coupon";
import { sameTerms } from "@/lib/pricing/catalog";
import { PAID_TWICE } from "@/lib/platform/queue/notices";

export interface Allocation {
  effect: Exclude<PaymentEffect, "mismatch">;
  description: string;
  /** What the ledger sets against the money. */
  legs: Legs;
  /** Why the money went to credit instead of what it was for. */
  divertedBecause?: string;
}

/** Decides what money that has arrived pays for: its order, or credit if that no longer holds. */
export function allocate(books: Books, payment: Payment): Allocation {
  const order = orderOf(payment);
  const { description } = payment;
  const amount = Number(payment.amount);
  if (order.purpose === "one_off") {
    return { effect: "one_off", description, legs: { one_off_sales: -amount } };
  }
  const asCredit = { effect: "credit", description, legs: { credit: -amount } } as const;
  if (order.purpose === "top_up") return asCredit;

  const divertedBecause = obstacle(books, payment, order);
  if (divertedBecause) {
    return {
      ...asCredit,
      description: `Added to credit in place of: ${description}`,
      divertedBecause,
    };
  }
  const credit = Number(payment.creditApplied);
  const { carriedIn, carriedOut } = carriedBy(order);
  const carried = carriedOut - carriedIn;
  const legs = { credit, carried, subscription_sales: -(amount + credit + carried) };
  return { effect: "subscription", description, legs };
}

/** Why a payment can no longer buy what it was for, if it cannot. */
export function obstacle(
  { customer, now }: Books,
  payment: Payment,
  order: SubscriptionOrder,
): string | null {
  if (customer.heldAt) return "The organization is suspended.";
  if (payment.flow === "transfer" && payment.status === "failed") return payment.failureReason;
  const live = liveSubscription(customer);
  if (payment.payLinkId && live?.cancelAtPeriodEnd)
    return "The subscription was cancelled before the money came.";
  if (!stillHolds(customer, order)) {
    return live && hasAlready(live, order)
      ? PAID_TWICE
      : "The subscription changed after this payment was priced.";
  }
  // Days that were credited as unused have been used since, or days charged for have gone by.
  if (order.purpose === "change" && now > addDays(payment.createdAt, 1)) {
    return "The price of this change held for a day, and the money came later.";
  }
  if (order.purpose === "change" && live && now >= paidThrough(live)) {
    return "The period that this change was priced for ended before the money came.";
  }
  if (order.purpose !== "change" && !asNextDiscounted(customer, order.terms)) {
    return "The coupon on this bill was used up by another payment.";
  }
  if (creditFor(customer, payment.billKey) < payment.creditApplied) {
    return "The credit that this payment counted on has been used.";
  }
  return null;
}

function hasAlready(live: Subscription, order: SubscriptionOrder): boolean {
  if (order.purpose !== "renewal") return sameTerms(live.periods[0], order.terms);
  return live.periods.some((period) => period.start.toISOString() === order.after);
}

function stillHolds(customer: Customer, order: SubscriptionOrder): boolean {
  if (order.purpose === "purchase") return true;
  const live = liveSubscription(customer);
  if (live?.id !== order.subscriptionId) return false;
  if (order.purpose === "change") return live.version === order.version && live.status === "active";
  // The version also moves when a period that was paid ahead begins, which changes no renewal.
  const sameRenewal =
    order.after === paidThrough(live).toISOString() && sameTerms(order.terms, renewalTerms(live));
  return (
    (live.version === order.version || sameRenewal) && customer.carriedAmount >= order.carriedIn
  );
}
