import type { Books } from "@/lib/billing/books/books";
import { availableCredit } from "@/lib/billing/books/customer";
import type { Minor } from "@/lib/pricing/money";

/** Frees the credit that other open tries at a bill have reserved, if this try needs it. */
export async function freeCreditFor(
  books: Books,
  billKey: string | null,
  needed: Minor,
): Promise<void> {
  const { tx, customer } = books;
  for (const rival of customer.openCharges) {
    if (!billKey || availableCredit(customer) >= needed) return;
    if (rival.billKey !== billKey || rival.creditReserved === 0) continue;
    customer.creditReserved -= rival.creditReserved;
    rival.creditReserved = 0;
    await tx.payment.updateMany({
      where: { reference: rival.reference },
      data: { creditReserved: 0 },
    });
  }
}
