import type { RefundReply } from "@/lib/contract/operator/payments";
import type { Payment } from "@/lib/platform/db/generated/client";
import { formatMoney, toMajor } from "@/lib/pricing/money";
import { describeAfter, describeNextCharge, describeOutcome, describeTaken } from "./describe";
import { refused } from "./record";
import type { RefundOutcome } from "./request";
import { refundView } from "./view";

/** The API's answer to a refund. One that the gateway turned down is a refusal. */
export function refundReply(refund: RefundOutcome, payment: Payment, dryRun: boolean): RefundReply {
  const { currency, reference } = payment;
  const message = describeOutcome(refund, formatMoney(Number(refund.amount), currency), dryRun);
  if (refund.status === "failed") throw refused(message);
  const { after } = refund;
  const { subscription, nextCharge } = after;
  const outcomeKnown = refund.status !== "requested";
  const summary = [
    ...describeTaken(refund, currency),
    describeAfter(after, currency),
    describeNextCharge(after, currency),
  ];
  const data = {
    ...refundView(refund, reference),
    id: dryRun ? null : refund.id,
    dryRun,
    outcomeKnown,
    currency,
    creditTaken: toMajor(refund.creditTaken),
    timeTaken: toMajor(refund.timeTaken),
    undidChange: refund.undidChange,
    after: {
      plan: subscription?.terms.plan ?? "free",
      seats: subscription?.terms.seats ?? 0,
      paidThrough: subscription?.paidThrough ?? null,
      creditBalance: toMajor(after.credit),
      nextCharge: nextCharge && {
        dueAt: nextCharge.dueAt,
        amountDue: toMajor(nextCharge.amountDue),
        needsAction: nextCharge.needsAction,
      },
    },
    summary: outcomeKnown ? summary : [],
  };
  return { success: true, message, data };
}
