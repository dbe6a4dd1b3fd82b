import type { Books } from "@/lib/billing/books/books";
import { closeOrder, orderExpiry } from "@/lib/billing/subscriptions/awaited-order";
import { reloadOrder } from "@/lib/billing/books/load";
import type { Payment } from "@/lib/platform/db/generated/client";
import { addMs } from "@/lib/pricing/calendar";
import { refuseIfAbusive } from "./abuse/refuse";
import { type Draft, recordPayment } from "./record";

/** Asking again for the same renewal gives the pro forma invoice that may have been handed on. */
async function sameOrder({ tx, customer, caller }: Books, draft: Draft): Promise<Payment | null> {
  const { order } = customer;
  if (order?.purpose !== "renewal" || order.billKey !== draft.billKey) return null;
  const payLinkId = caller.actor.type === "pay_link" ? caller.actor.id : null;
  const { amount, creditApplied } = draft;
  return tx.payment.findFirst({
    where: { reference: order.reference, purpose: "renewal", payLinkId, amount, creditApplied },
  });
}

/** An order is a pending payment that no gateway is asked for. It replaces the last. */
export async function placeOrder(books: Books, draft: Draft): Promise<Payment> {
  const { tx, customer } = books;
  const same = await sameOrder(books, draft);
  books.startedReference ??= same?.reference ?? null;
  if (same) return same;
  await closeOrder(books, "cancelled", "A newer order took the place of this one.");
  const { payment } = await recordPayment(books, draft);
  await refuseIfAbusive(books, payment);
  await reloadOrder(tx, customer);
  const expiry = customer.order && !customer.testClock && orderExpiry(customer.order);
  if (expiry) {
    const payload = { organizationId: customer.id };
    books.jobs.push({ task: "close_order", payload, key: customer.id, runAt: addMs(expiry, 1000) });
  }
  return payment;
}
