import type { Books } from "@/lib/billing/books/books";
import { paysRenewal } from "@/lib/billing/books/customer";
import { closeOrder } from "@/lib/billing/subscriptions/awaited-order";
import type { Payment } from "@/lib/platform/db/generated/client";

/** Paying another way withdraws an order that it makes pointless, and brings prompts back. */
export async function reviewTransfers(
  books: Books,
  payment: Payment,
  boughtTime: boolean,
  byOwnMethod: boolean,
): Promise<void> {
  const { customer } = books;
  if (customer.order?.reference === payment.reference) customer.order = null;
  if (!boughtTime) return;
  const renews = paysRenewal(payment);
  if (byOwnMethod && (renews || payment.purpose === "purchase")) customer.paysByTransfer = false;
  if (!renews || paysRenewal(customer.order)) {
    await closeOrder(books, "cancelled", "Another payment took the place of this order.");
  }
}
