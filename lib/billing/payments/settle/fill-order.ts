import type { Books } from "@/lib/billing/books/books";
import type { Payment, Prisma } from "@/lib/platform/db/generated/client";
import { updateRow, writeTogether } from "@/lib/platform/db/writes";
import type { Minor } from "@/lib/pricing/money";
import type { Funding } from "@/lib/pricing/proration";
import { orderOf } from "../record/order";

/** Gives an order's payment the sums that really pay it: `amount` by transfer, and the rest. */
export async function fillOrder(
  { tx }: Books,
  placed: Payment,
  amount: Minor,
  { creditApplied, carried }: Omit<Funding, "amountDue">,
): Promise<Payment> {
  const sums = {
    flow: amount > 0 ? "transfer" : "credit",
    order: { ...orderOf(placed), carried } as unknown as Prisma.JsonObject,
    amount: BigInt(amount),
    creditApplied: BigInt(creditApplied),
  } as const;
  await writeTogether(tx, [updateRow("payments", placed.id, sums)]);
  return { ...placed, ...sums };
}
