import type { Books } from "@/lib/billing/books/books";
import { checkRefundsJob } from "@/lib/billing/payments/deadlines";
import type { Payment, Refund } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { addMs } from "@/lib/pricing/calendar";
import { formatMoney, type Minor, roundingStep } from "@/lib/pricing/money";
import { planTakeBack } from "./plan";
import { claimed } from "./update";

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
  /** How a manual refund was sent, such as "M-Pesa". The mail and the credit note say so. */
  sentBy?: string;
  /** Says what would happen if it went through, and changes nothing. */
  dryRun?: boolean;
}

/** Writes the operator's refund down, unless it must be refused. */
export async function recordRefund(books: Books, order: RefundOrder): Promise<Refund> {
  const { ctx, tx } = books;
  const { refunds, ...payment } = await tx.payment.findUniqueOrThrow({
    where: { reference: order.reference },
    include: { refunds: true },
  });
  const amount = refundableAmount(payment, refunds, order);
  if (!order.manual)
    books.jobs.push(checkRefundsJob(payment.reference, addMs(ctx.now(), FIRST_CHECK_MS)));
  const refund = await tx.refund.create({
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
      sentBy: order.sentBy,
      createdAt: ctx.now(),
    },
  });
  await refuseIfOwing(books, payment, refund);
  return refund;
}

export const refused = (message: string): Refusal => new Refusal("refund_refused", message);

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

async function refuseIfOwing(books: Books, payment: Payment, refund: Refund): Promise<void> {
  const plan = await planTakeBack(books, payment, refund);
  if (plan.used === 0 || plan.undo) return;
  const [used, unused] = [plan.used, plan.credit + plan.time].map((part) =>
    formatMoney(part, payment.currency),
  );
  const otherwise = plan.used < refund.amount ? `Refund ${unused} at most, or mark` : "Mark";
  throw refused(
    `The organization has used ${used} of this and would be left owing. ${otherwise} it as goodwill.`,
  );
}
