import type { Books } from "@/lib/billing/books/books";
import type { Minor } from "@/lib/pricing/money";

/**
 * How much of the balance is still the seller's gift. Bills spend granted credit first, and only a
 * grant adds to it, so money that the payer paid in is never counted.
 */
export async function unspentGrants({ tx, customer }: Books): Promise<Minor> {
  const entries = await tx.ledgerEntry.findMany({
    where: { organizationId: customer.id, account: "credit" },
    select: { kind: true, amount: true },
    orderBy: { id: "asc" },
  });
  let [balance, granted] = [0, 0];
  for (const { kind, amount } of entries) {
    const added = -Number(amount);
    balance += added;
    const spent = kind === "payment" && added < 0;
    if (kind === "grant" || spent) granted = Math.max(0, granted + added);
    // A reversal returns the payer's own money, and reaches a grant only once that is gone.
    granted = Math.min(granted, balance);
  }
  return granted;
}
