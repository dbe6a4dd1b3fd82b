import type { Books } from "@/lib/billing/books/books";
import type { SavedMethod } from "@/lib/billing/books/customer";
import { noteMethodPaid, saveMethod } from "@/lib/billing/methods/save";
import type { Paid } from "@/lib/gateways/gateway";
import type { Payment } from "@/lib/platform/db/generated/client";

/** Saves the card or number that paid, or clears the block on one that was saved already. */
export async function keepMethod(
  books: Books,
  payment: Payment,
  paid: Paid,
): Promise<SavedMethod | null> {
  const { methodId, phone, email, payLinkId } = payment;
  // Whoever pays through a link has not agreed to be charged again.
  if (payLinkId) return null;
  if (!methodId) {
    const method = phone ? ({ channel: "mobile_money", phone } as const) : paid.method;
    return method && saveMethod(books, { email, ...method });
  }
  await noteMethodPaid(books, methodId);
  // One that was removed while its charge was under way stays removed.
  return books.customer.methods.find(({ id }) => id === methodId) ?? null;
}
