import type { Books } from "@/lib/billing/books/books";
import { postSuspense } from "@/lib/billing/books/suspense";
import type { Paid } from "@/lib/gateways/gateway";
import type { Transaction } from "@/lib/platform/db/client";
import type { Payment, Transfer } from "@/lib/platform/db/generated/client";
import { writeTogether } from "@/lib/platform/db/writes";
import { raiseFlag } from "@/lib/platform/flags";

/** A lock on the receipt itself, since it may have no row yet. Take it after the organization's. */
export async function lockTransfer(tx: Transaction, receipt: string): Promise<Transfer | null> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`receipt:${receipt}`}, 0))`;
  return tx.transfer.findUnique({ where: { receipt } });
}

/**
 * One M-Pesa receipt can be heard of from a gateway and on the Paybill, and whichever is booked
 * first counts. If the Paybill's copy is still waiting, it makes way.
 */
export async function wasCountedOnPaybill(
  { ctx, tx }: Books,
  { organizationId, reference }: Payment,
  paid: Paid,
): Promise<boolean> {
  if (!paid.receiptNumber || !ctx.settings.transfers?.shortCode) return false;
  const receipt = paid.receiptNumber.toUpperCase();
  const transfer = await lockTransfer(tx, receipt);
  if (transfer?.channel !== "paybill" || transfer.status === "duplicate") return false;
  if (transfer.status === "booked" || transfer.status === "reversed") {
    const message = `The gateway reports this as paid with M-Pesa receipt ${receipt}, which was already booked from the Paybill. It was counted once, there.`;
    await raiseFlag(tx, {
      kind: "transfer",
      subject: reference,
      message,
      organizationId,
      reference,
    });
    return true;
  }
  if (transfer.status === "unmatched") {
    const amount = Number(transfer.reversedAmount - transfer.amount);
    await writeTogether(tx, [postSuspense([{ receipt, amount }], ctx.now())]);
  }
  await tx.transfer.update({ where: { receipt }, data: { status: "duplicate", organizationId } });
  return false;
}
