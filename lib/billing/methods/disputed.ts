import type { Books } from "@/lib/billing/books/books";
import { reloadMethods } from "@/lib/billing/books/load";

/** Marks a card as disputed for as long as any dispute blocks it. */
export async function reviewDisputes(books: Books, methodId: string): Promise<void> {
  const { tx, customer } = books;
  const disputed = (await tx.dispute.count({ where: { methodId, blocksCard: true } })) > 0;
  await tx.paymentMethod.updateMany({
    where: { id: methodId, channel: "card" },
    data: { disputed },
  });
  await reloadMethods(tx, customer);
}

/**
 * The payer has paid with the card by hand, so renewals may use it again. Late news of a payment
 * says nothing about a dispute that came after it.
 */
export async function clearDisputes(books: Books, methodId: string, paidAt: Date): Promise<void> {
  const where = { methodId, createdAt: { lte: paidAt } };
  await books.tx.dispute.updateMany({ where, data: { blocksCard: false } });
  await reviewDisputes(books, methodId);
}
