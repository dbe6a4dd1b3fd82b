import { postSuspense } from "@/lib/billing/books/suspense";
import { lockTransfer } from "@/lib/billing/payments/settle/same-receipt";
import { MISDIRECTED } from "@/lib/billing/refunds/update";
import { transact } from "@/lib/billing/subscriptions/transact";
import { asOperator, type Context } from "@/lib/context";
import type { Transfer } from "@/lib/platform/db/generated/client";
import { writeTogether } from "@/lib/platform/db/writes";
import { Refusal } from "@/lib/platform/errors";
import { book } from "./book";
import { requireKenyan, tidyReceipt } from "./receipt";
import { takeFromPayment, withTransfer } from "./take-back";

const nothingToMove = (receipt: string, why: string): Refusal =>
  new Refusal("invalid_request", `Receipt ${receipt} ${why}, so there is no money to assign.`);

/** Puts a transfer back in suspense, unless it is already with the organization `unlessWith`. */
function release(ctx: Context, receipt: string, unlessWith?: string): Promise<Transfer> {
  return withTransfer(ctx, receipt, async (tx, transfer, books) => {
    const { status, paymentId } = transfer;
    if (status === "duplicate") throw nothingToMove(receipt, "was counted as a gateway's payment");
    if (status === "reversed") throw nothingToMove(receipt, "was reversed");
    if (status === "unmatched" || transfer.organizationId === unlessWith) return transfer;

    let amount = Number(transfer.amount - transfer.reversedAmount);
    if (books && paymentId) {
      const cause = { gatewayId: MISDIRECTED, reason: "Booked to the wrong organization" };
      amount = await takeFromPayment(books, paymentId, amount, cause);
      if (amount === 0) throw nothingToMove(receipt, "was refunded in full");
      books.customer.paysByTransfer = false;
    }
    await writeTogether(tx, [postSuspense([{ receipt, amount }], ctx.now())]);
    const reversedAmount = transfer.amount - BigInt(amount);
    return tx.transfer.update({
      where: { receipt },
      data: { status: "unmatched", organizationId: null, paymentId: null, reversedAmount },
    });
  });
}

/** Takes a transfer, and what it bought, from the organization that has it. It is unmatched again. */
export const unassignTransfer = (ctx: Context, receipt: string): Promise<Transfer> =>
  release(ctx, tidyReceipt(receipt));

/** Books a transfer to an organization, first taking it from any other that has it. */
export async function assignTransfer(
  ctx: Context,
  written: string,
  organizationId: string,
): Promise<Transfer> {
  const receipt = tidyReceipt(written);
  await requireKenyan(ctx, organizationId);
  // Two commits, each under one organization's lock. Between them the money is in suspense.
  await release(ctx, receipt, organizationId);
  return transact(ctx, asOperator(organizationId), async (books) => {
    const transfer = await lockTransfer(books.tx, receipt);
    if (transfer?.organizationId === organizationId) return transfer;
    if (transfer?.status !== "unmatched") {
      throw new Refusal("request_in_progress", "Someone else has just dealt with this transfer.");
    }
    const amount = Number(transfer.reversedAmount - transfer.amount);
    await writeTogether(books.tx, [postSuspense([{ receipt, amount }], ctx.now())]);
    return book(books, transfer);
  });
}
