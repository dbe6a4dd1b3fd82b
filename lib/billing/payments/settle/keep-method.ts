import type { Books } from "@/lib/billing/books/books";
import type { SavedMethod } from "@/lib/billing/books/customer";
import { saveMethod, setBlocked } from "@/lib/billing/methods/save";
import type { Paid } from "@/lib/gateways/gateway";
import type { Payment } from "@/lib/platform/db/generated/client";

/** Saves the card or number that paid, or clears the block on one that was saved already. */
export async function keepMethod(
  books: Books,
  payment: Payment,
  paid: Paid,
): Promise<SavedMethod | null> {
  const { methodId, phone, email } = payment;
  if (!methodId) {
    const method = phone ? ({ channel: "mobile_money", phone } as const) : paid.method;
    return method && saveMethod(books, { email, ...method });
  }
  await setBlocked(books, methodId, null);
  if (books.customer.defaultMethod?.id === methodId) return books.customer.defaultMethod;
  // One that was removed while its charge was under way stays removed.
  return books.tx.paymentMethod.findFirst({ where: { id: methodId, removedAt: null } });
}
