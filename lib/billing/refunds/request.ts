import type { Books } from "@/lib/billing/books/books";
import { checkRefundsJob } from "@/lib/billing/payments/deadlines";
import { transact } from "@/lib/billing/subscriptions/transact";
import { type Context, gatewayOf } from "@/lib/context";
import type { Payment, Refund } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { addMs } from "@/lib/pricing/calendar";
import { formatMoney, type Minor, roundingStep } from "@/lib/pricing/money";
import { planTakeBack } from "./take-back";
import { claimed, type RefundNews, updateRefund } from "./update";

const FIRST_CHECK_MS = 5000;

export interface RefundOrder {
  reference: string;
  /** All that is left, when missing. */
  amount?: Minor;
  reason?: string;
  /** Takes nothing back. */
  goodwill?: boolean;
  endSubscription?: boolean;
  /** The operator has sent the money some other way, so the gateway is not asked. */
  manual?: boolean;
}

/**
 * The operator's refund: record, call, settle. It is sent once. When the outcome is unknown it
 * stays `requested`, and the worker looks for it in the gateway's list.
 */
export async function refundPayment(ctx: Context, order: RefundOrder): Promise<Refund> {
  const payment = await ctx.db.payment.findUnique({ where: { reference: order.reference } });
  if (!payment) throw new Refusal("not_found", `No payment has the reference ${order.reference}.`);
  const gateway = order.manual ? null : gatewayOf(ctx, payment);
  const caller = { organizationId: payment.organizationId, actor: { type: "operator" } } as const;
  const refund = await transact(ctx, caller, async (books) => {
    const recorded = await recordRefund(books, order);
    return order.manual ? updateRefund(books, recorded, { status: "processed" }) : recorded;
  });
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
    return updateRefund(books, current, news);
  });
}

async function recordRefund(books: Books, order: RefundOrder): Promise<Refund> {
  const { ctx, tx } = books;
  const { refunds, ...payment } = await tx.payment.findUniqueOrThrow({
    where: { reference: order.reference },
    include: { refunds: true },
  });
  const amount = refundableAmount(payment, refunds, order);
  if (!order.goodwill) await refuseIfOwing(books, payment, amount);
  if (!order.manual)
    books.jobs.push(checkRefundsJob(payment.reference, addMs(ctx.now(), FIRST_CHECK_MS)));
  return tx.refund.create({
    data: {
      id: newId("re"),
      paymentId: payment.id,
      organizationId: payment.organizationId,
      status: "requested",
      source: "operator",
      amount,
      reason: order.reason,
      goodwill: order.goodwill,
      endsSubscription: order.endSubscription,
      createdAt: ctx.now(),
    },
  });
}

const refused = (message: string): Refusal => new Refusal("refund_refused", message);

function refundableAmount(payment: Payment, refunds: Refund[], order: RefundOrder): Minor {
  if (payment.receivedAmount === 0n) throw refused("The gateway took no money for this payment.");
  if (refunds.some(({ status }) => status === "requested")) {
    throw refused(
      "The outcome of an earlier refund of this payment is not known yet. Wait for it.",
    );
  }
  if (payment.receivedCurrency !== payment.currency && !order.manual) {
    throw refused(
      `It arrived in ${payment.receivedCurrency}. Refund it in the gateway's dashboard.`,
    );
  }
  const left = Number(payment.receivedAmount) - claimed(refunds);
  const amount = order.amount ?? left;
  if (left <= 0) throw refused("This payment has been refunded in full, or is being.");
  if (amount <= 0 || amount > left) {
    throw refused(`Give an amount above zero and up to ${formatMoney(left, payment.currency)}.`);
  }
  const step = roundingStep(payment.currency);
  if (amount !== left && amount % step !== 0) {
    throw refused(`Give a multiple of ${formatMoney(step, payment.currency)}.`);
  }
  return amount;
}

async function refuseIfOwing(books: Books, payment: Payment, amount: Minor): Promise<void> {
  const { shortfall } = await planTakeBack(books, payment, amount);
  if (shortfall === 0) return;
  const [used, unused] = [shortfall, amount - shortfall].map((part) =>
    formatMoney(part, payment.currency),
  );
  throw refused(
    `The organization has used ${used} of this and would be left owing. Refund ${unused} at most, or mark it as goodwill.`,
  );
}
