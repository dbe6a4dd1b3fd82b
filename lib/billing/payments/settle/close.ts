import type { Books } from "@/lib/billing/books/books";
import type { Payment } from "@/lib/platform/db/generated/client";
import { updateRow, writeTogether } from "@/lib/platform/db/writes";

export type Changes = Partial<
  Omit<Payment, "order" | "metadata" | "creditReserved" | "resolvedAt">
>;

/** Frees what a pending payment holds: its credit, and its place as the one open charge. */
export function release({ customer }: Books, payment: Payment): void {
  if (payment.status !== "pending") return;
  customer.creditReserved -= Number(payment.creditReserved);
  customer.openCharges = customer.openCharges.filter(
    (open) => open.reference !== payment.reference,
  );
}

/** Writes the outcome on the payment's row. */
export async function close(books: Books, payment: Payment, changes: Changes): Promise<Payment> {
  const data = { creditReserved: 0n, resolvedAt: books.ctx.now(), ...changes };
  // An undefined field stays as it is.
  const given = Object.entries(data).filter(([, value]) => value !== undefined);
  await writeTogether(books.tx, [updateRow("payments", payment.id, Object.fromEntries(given))]);
  return { ...payment, ...data };
}
