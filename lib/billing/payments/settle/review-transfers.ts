import type { Books } from "@/lib/billing/books/books";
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
  const renews = payment.billKey?.startsWith("renewal:");
  if (byOwnMethod && (renews || payment.purpose === "purchase")) customer.paysByTransfer = false;
  if (!renews || customer.order?.billKey.startsWith("renewal:")) {
    await closeOrder(books, "cancelled", "Another payment took the place of this order.");
  }
}
