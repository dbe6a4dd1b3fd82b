import type { Books } from "@/lib/billing/books/books";
import { transact } from "@/lib/billing/subscriptions/transact";
import { asOperator, type Caller, type Context, gatewayOf } from "@/lib/context";
import type { Payment, Refund } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import type { Standing } from "@/lib/platform/queue/reversal-notices";
import { formatMoney } from "@/lib/pricing/money";
import { standingOf } from "./outcome";
import { recordRefund, type RefundOrder, refused } from "./record";
import { readBackRefunds } from "./sync";
import { type RefundNews, updateRefund } from "./update";

export type { RefundOrder };

export interface RefundOutcome extends Refund {
  after: Standing;
}

/**
 * The operator's refund: record, call, settle. It is sent once. When the outcome is unknown it
 * stays `requested`, and the worker looks for it in the gateway's list.
 */
export async function refundPayment(ctx: Context, order: RefundOrder): Promise<RefundOutcome> {
  const payment = await ctx.db.payment.findUnique({ where: { reference: order.reference } });
  if (!payment) throw new Refusal("not_found", `No payment has the reference ${order.reference}.`);
  if (order.sentBy && !order.manual) {
    throw refused("Only a manual refund can say how it was sent.");
  }
  if (payment.flow === "transfer" && !order.manual) {
    throw refused(
      "No gateway took this transfer. Send the money back yourself, then record a manual refund.",
    );
  }
  const gateway = order.manual || order.dryRun ? null : gatewayOf(ctx, payment);
  const caller = asOperator(payment.organizationId);
  const record = async (books: Books): Promise<RefundOutcome> => {
    const recorded = await recordRefund(books, order);
    const refund = gateway
      ? recorded
      : await updateRefund(books, recorded, { status: "processed" });
    return { ...refund, after: standingOf(books) };
  };
  if (order.dryRun) return rehearse(ctx, caller, record);
  await lookBeforeRepeat(ctx, payment);
  const refund = await transact(ctx, caller, record);
  if (!gateway) return refund;

  const answer = await gateway.refund({
    refundId: refund.id,
    payment: { ...payment, amount: Number(payment.receivedAmount) },
    amount: Number(refund.amount),
    reason: refund.reason ?? "Refund",
  });
  if (answer.outcome === "unknown") return refund;
  const news: RefundNews =
    answer.outcome === "ok" ? answer.value : { status: "failed", failureReason: answer.reason };
  return transact(ctx, caller, async (books) => {
    const current = await books.tx.refund.findUniqueOrThrow({ where: { id: refund.id } });
    return { ...(await updateRefund(books, current, news)), after: standingOf(books) };
  });
}

/** Does the work on the real books, and rolls it back. */
async function rehearse<T>(
  ctx: Context,
  caller: Caller,
  work: (books: Books) => Promise<T>,
): Promise<T> {
  const rollBack = new Error("A dry run is never saved");
  let result: T | undefined;
  await transact(ctx, caller, async (books) => {
    result = await work(books);
    throw rollBack;
  }).catch((error: unknown) => {
    if (error !== rollBack) throw error;
  });
  return result as T;
}

/** A refund that we took to have failed, without the gateway ever listing it, may have gone through. */
async function lookBeforeRepeat(ctx: Context, payment: Payment): Promise<void> {
  const doubtful = await ctx.db.refund.findMany({
    where: { paymentId: payment.id, status: "failed", gatewayId: null },
  });
  if (doubtful.length === 0) return;
  const answer = await readBackRefunds(ctx, payment);
  if (answer.outcome !== "ok") {
    throw refused(
      `An earlier refund of this payment may have gone through, and the gateway cannot be asked now: ${answer.reason}`,
    );
  }
  const found = await ctx.db.refund.findFirst({
    where: { id: { in: doubtful.map(({ id }) => id) }, status: { not: "failed" } },
  });
  if (!found) return;
  const amount = formatMoney(Number(found.amount), payment.currency);
  throw refused(
    `An earlier refund of ${amount} that seemed to have failed went through after all, and is now booked. Nothing more was sent.`,
  );
}
