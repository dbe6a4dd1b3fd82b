import type { Books } from "@/lib/billing/books/books";
import { applyChange } from "@/lib/billing/subscriptions/change";
import { requireLive } from "@/lib/billing/subscriptions/guards";
import { carriedInLines } from "@/lib/billing/subscriptions/next-renewal";
import { addPeriod, applyPurchase } from "@/lib/billing/subscriptions/purchase";
import type { Payment } from "@/lib/platform/db/generated/client";
import { type Line, type Period, periodLines } from "@/lib/pricing/period";
import { fundingLines } from "@/lib/pricing/proration";
import { carriedBy, orderOf } from "../record/order";
import type { Allocation } from "./allocate";
import { asNextDiscounted } from "@/lib/billing/subscriptions/coupon";

export interface Grant {
  /** For the invoice. They add up to the payment's amount. */
  lines: Line[];
  span?: Pick<Period, "start" | "end">;
}

/** Gives the customer the paid time that the money was allocated to, if any. */
export function grant(books: Books, payment: Payment, { effect, description }: Allocation): Grant {
  const { customer } = books;
  const order = orderOf(payment);
  if (effect !== "subscription" || !("terms" in order)) {
    return { lines: [{ description, amount: Number(payment.amount) }] };
  }
  const { carriedIn, carriedOut } = carriedBy(order);
  const funding = [
    ...carriedInLines(carriedIn),
    ...fundingLines({ creditApplied: Number(payment.creditApplied), carried: carriedOut }),
  ];
  if (order.purpose === "change") {
    const span = applyChange(books, requireLive(customer), order.terms, order.coupon);
    return { span, lines: [...order.lines, ...funding] };
  }
  const terms = asNextDiscounted(customer, order.terms) ?? order.terms;
  const span =
    order.purpose === "purchase"
      ? applyPurchase(books, terms, payment.id)
      : addPeriod(books, requireLive(customer), terms);
  return { span, lines: [...periodLines(span, customer.currency), ...funding] };
}
