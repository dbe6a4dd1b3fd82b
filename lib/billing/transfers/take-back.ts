import type { Books } from "@/lib/billing/books/books";
import { lockTransfer } from "@/lib/billing/payments/settle/same-receipt";
import { updateRefund } from "@/lib/billing/refunds/update";
import { transact } from "@/lib/billing/subscriptions/transact";
import { asOperator, type Context } from "@/lib/context";
import type { Transaction } from "@/lib/platform/db/client";
import type { Transfer } from "@/lib/platform/db/generated/client";
import { newId } from "@/lib/platform/ids";
import type { Minor } from "@/lib/pricing/money";
import { unknownReceipt } from "./receipt";

const MOVED = Symbol("moved");

/** Runs `work` with the transfer locked, and with its organization's books open if it is booked. */
export async function withTransfer<T>(
  ctx: Context,
  receipt: string,
  work: (tx: Transaction, transfer: Transfer, books: Books | null) => Promise<T>,
): Promise<T> {
  for (;;) {
    const seen = await ctx.db.transfer.findUnique({ where: { receipt } });
    if (!seen) throw unknownReceipt(receipt);
    const locked = async (tx: Transaction, books: Books | null): Promise<T | typeof MOVED> => {
      const transfer = await lockTransfer(tx, receipt);
      return transfer?.paymentId === seen.paymentId ? work(tx, transfer, books) : MOVED;
    };
    const organizationId = seen.paymentId && seen.organizationId;
    const result = organizationId
      ? await transact(ctx, asOperator(organizationId), (books) => locked(books.tx, books))
      : await ctx.db.$transaction((tx) => locked(tx, null));
    if (result !== MOVED) return result;
  }
}

/** Takes up to `most` out of a payment, as a refund made at a gateway does. Gives what it took. */
export async function takeFromPayment(
  books: Books,
  paymentId: string,
  most: Minor,
  cause: { gatewayId: string; reason: string },
): Promise<Minor> {
  const { ctx, tx } = books;
  const payment = await tx.payment.findUniqueOrThrow({ where: { id: paymentId } });
  const amount = Math.min(most, Number(payment.receivedAmount - payment.refundedAmount));
  if (amount === 0) return 0;
  const refund = await tx.refund.create({
    data: {
      ...cause,
      id: newId("re"),
      paymentId,
      organizationId: payment.organizationId,
      status: "requested",
      source: "gateway",
      amount,
      createdAt: ctx.now(),
    },
  });
  await updateRefund(books, refund, { status: "processed" });
  return amount;
}
