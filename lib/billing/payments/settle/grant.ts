import { availableCredit, liveSubscription } from "@/lib/billing/books/customer";
import type { Books } from "@/lib/billing/books/books";
import type { Payment, PaymentEffect } from "@/lib/platform/db/generated/client";
import type { Legs } from "@/lib/billing/books/ledger";
import { addDays } from "@/lib/pricing/calendar";
import { type Line, type Period, periodLine } from "@/lib/pricing/period";
import { fundingLines } from "@/lib/pricing/proration";
import { applyChange } from "@/lib/billing/subscriptions/change";
import { requireLive } from "@/lib/billing/subscriptions/guards";
import { carriedInLines } from "@/lib/billing/subscriptions/next-renewal";
import { addPeriod, applyPurchase } from "@/lib/billing/subscriptions/purchase";
import { type Order, orderOf } from "../record/order";

export interface Fulfilment {
  effect: Exclude<PaymentEffect, "mismatch">;
  /** For the invoice. They add up to the payment's amount. */
  lines: Line[];
  span?: Pick<Period, "start" | "end">;
  /** Why the money went to credit instead of what it was for. */
  divertedBecause?: string;
}

type SubscriptionOrder = Extract<Order, { terms: unknown }>;

/** Gives the organization what it paid for, or credit if that can no longer be given. */
export function fulfil(books: Books, payment: Payment): Fulfilment {
  const order = orderOf(payment);
  const amount = Number(payment.amount);
  const whole = (description: string): Line[] => [{ description, amount }];

  if (order.purpose === "one_off") {
    book(books, payment, payment.description, { one_off_sales: -amount });
    return { effect: "one_off", lines: whole(payment.description) };
  }
  if (order.purpose === "top_up") {
    book(books, payment, payment.description, { credit: -amount });
    return { effect: "credit", lines: whole(payment.description) };
  }
  const divertedBecause = obstacle(books, payment, order);
  if (!divertedBecause) return fulfilSubscription(books, payment, order);
  const description = `Added to credit in place of: ${payment.description}`;
  book(books, payment, description, { credit: -amount });
  return { effect: "credit", lines: whole(description), divertedBecause };
}

function book(books: Books, payment: Payment, description: string, legs: Legs): void {
  books.post({
    kind: "payment",
    description,
    paymentId: payment.id,
    legs: { gateway: Number(payment.amount), ...legs },
  });
}

function obstacle(
  { account, now }: Books,
  payment: Payment,
  order: SubscriptionOrder,
): string | null {
  if (account.heldAt) return "The organization is suspended.";
  if (order.purpose === "purchase") return null;
  const live = liveSubscription(account);
  const asPriced =
    live?.id === order.subscriptionId &&
    live.version === order.version &&
    (order.purpose === "change"
      ? live.status === "active"
      : account.carriedAmount >= order.carriedIn);
  if (!asPriced) return "The subscription changed after this payment was priced.";
  // Days that were credited as unused have been used since, or days charged for have gone by.
  if (order.purpose === "change" && now > addDays(payment.createdAt, 1)) {
    return "The price of this change held for a day, and the money came later.";
  }
  if (availableCredit(account) < payment.creditApplied) {
    return "The credit that this payment counted on has been used.";
  }
  return null;
}

function fulfilSubscription(books: Books, payment: Payment, order: SubscriptionOrder): Fulfilment {
  const { account } = books;
  const creditApplied = Number(payment.creditApplied);
  const carried = order.purpose === "purchase" ? 0 : order.carried;
  const carriedIn = order.purpose === "renewal" ? order.carriedIn : 0;
  book(books, payment, payment.description, {
    credit: creditApplied,
    carried: carried - carriedIn,
    subscription_sales: -(Number(payment.amount) + creditApplied + carried - carriedIn),
  });

  const funding = [...carriedInLines(carriedIn), ...fundingLines({ creditApplied, carried })];
  if (order.purpose === "change") {
    const span = applyChange(books, requireLive(account), order.terms);
    return { effect: "subscription", span, lines: [...order.lines, ...funding] };
  }
  const span =
    order.purpose === "purchase"
      ? applyPurchase(books, order.terms, payment.id)
      : addPeriod(books, requireLive(account), order.terms);
  return { effect: "subscription", span, lines: [periodLine(span, account.currency), ...funding] };
}
