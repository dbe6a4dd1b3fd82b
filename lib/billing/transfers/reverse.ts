import type { Books } from "@/lib/billing/books/books";
import { postSuspense } from "@/lib/billing/books/suspense";
import type { Context } from "@/lib/context";
import { writeTogether } from "@/lib/platform/db/writes";
import { raiseFlag, resolveFlag } from "@/lib/platform/flags";
import { formatMoney, type Minor } from "@/lib/pricing/money";
import { tidyReceipt } from "./receipt";
import { takeFromPayment, withTransfer } from "./take-back";

export interface Reversal {
  /** The reversal's own. */
  receipt: string;
  /** The receipt of the payment that it sends back. */
  original: string;
  amount: Minor;
}

async function refund(
  books: Books,
  paymentId: string,
  reversal: Reversal,
  reason: string,
): Promise<void> {
  const { receipt: gatewayId, amount } = reversal;
  // The seller may have reversed it in the portal and then recorded that as a manual refund.
  const recorded = await books.tx.refund.findFirst({
    where: { paymentId, amount, status: "processed", gatewayId: null },
  });
  if (recorded) await books.tx.refund.update({ where: { id: recorded.id }, data: { gatewayId } });
  else await takeFromPayment(books, paymentId, amount, { gatewayId, reason });
}

/** Books a reversal, once. An `unknown` one waits for its payment. */
export async function reverseTransfer(
  ctx: Context,
  written: Reversal,
): Promise<"reversed" | "duplicate" | "unknown"> {
  const [receipt, original] = [tidyReceipt(written.receipt), tidyReceipt(written.original)];
  const reversal = { receipt, original, amount: written.amount };
  if (await ctx.db.transferReversal.count({ where: { receipt } })) return "duplicate";
  const subject = `reversal:${receipt}`;
  if (!(await ctx.db.transfer.count({ where: { receipt: original } }))) {
    const message = `Reversal ${receipt} sent back ${formatMoney(reversal.amount, "KES")} of a payment that is not in the books. Import the statement that has the payment.`;
    await raiseFlag(ctx.db, { kind: "transfer", subject, message });
    return "unknown";
  }

  return withTransfer(ctx, original, async (tx, transfer, books) => {
    const data = { ...reversal, createdAt: ctx.now() };
    const { count } = await tx.transferReversal.createMany({ data, skipDuplicates: true });
    if (count === 0) return "duplicate";
    await resolveFlag(tx, `transfer:${subject}`, ctx.now());
    const { status, paymentId } = transfer;
    const left = status === "duplicate" ? 0 : Number(transfer.amount - transfer.reversedAmount);
    const amount = Math.min(reversal.amount, left);
    if (amount < reversal.amount) {
      const message = `Reversal ${receipt} sent back more of receipt ${original} than the Paybill's books hold. Check it in the portal.`;
      await raiseFlag(tx, { kind: "transfer", subject: `excess:${receipt}`, message });
    }
    if (amount === 0) return "reversed";

    const reason =
      transfer.channel === "paybill" ? "Reversed on M-Pesa" : "Returned or not received";
    if (books && paymentId) await refund(books, paymentId, { ...reversal, amount }, reason);
    if (status === "unmatched") {
      await writeTogether(tx, [postSuspense([{ receipt: original, amount: -amount }], ctx.now())]);
    }
    await tx.transfer.update({
      where: { receipt: original },
      data: {
        reversedAmount: { increment: amount },
        status: amount === left ? "reversed" : status,
      },
    });
    return "reversed";
  });
}
