import type { Books } from "@/lib/billing/books/books";
import type { Legs, PostingKind } from "@/lib/billing/books/ledger";
import type { GatewayRefund } from "@/lib/gateways/gateway";
import type { Payment, Refund } from "@/lib/platform/db/generated/client";
import { raiseFlag } from "@/lib/platform/flags";
import { formatMoney } from "@/lib/pricing/money";
import { isManual, issueCreditNote } from "./credit-note";
import { reversalFacts, standingOf } from "./outcome";
import { remainderLeg, takeBack, valueTaken } from "./take-back";
import { refundView } from "./view";

export interface RefundNews {
  status: GatewayRefund["status"];
  gatewayId?: string;
  failureReason?: string;
}

/**
 * The operator's refund takes back what was bought as soon as the gateway accepts it, on the terms
 * that the operator saw. Any other does so only once the money has gone.
 */
const isTakenBack = ({ source, status }: Pick<Refund, "source" | "status">): boolean =>
  status === "processed" || (source === "operator" && status === "pending");

/** The money that went back to the payer, or is on its way. */
export const claimed = (refunds: readonly Refund[]): number =>
  refunds.reduce(
    (total, { status, amount }) => total + (status === "failed" ? 0 : Number(amount)),
    0,
  );

/** In place of a gateway's id, on the refund that takes a transfer from the wrong organization. */
export const MISDIRECTED = "misdirected";

const OVER_RETURNED =
  "The gateway reports more given back than was paid. Check it in its dashboard.";

export function flagOverReturned({ tx }: Books, payment: Payment, subject: string): Promise<void> {
  const { organizationId, reference } = payment;
  return raiseFlag(tx, {
    kind: "refund_unbooked",
    subject,
    message: OVER_RETURNED,
    organizationId,
    reference,
  });
}

/** Moves a refund on to what the gateway says of it. Old or repeated news changes nothing. */
export async function updateRefund(
  books: Books,
  stored: Refund,
  news: RefundNews,
): Promise<Refund> {
  // This row was matched to a dashboard refund of the same amount. The gateway's list will add ours.
  if (stored.gatewayId && news.gatewayId && stored.gatewayId !== news.gatewayId) return stored;
  const { tx } = books;
  const status = news.status === "needs_attention" ? "pending" : news.status;
  const payment = await tx.payment.findUniqueOrThrow({ where: { id: stored.paymentId } });
  if (news.status === "needs_attention" && stored.status !== "processed") {
    const message = "The gateway needs the payer's bank details; give them in its dashboard.";
    await flag(books, "refund_needs_attention", payment, stored, message);
  }
  const revived = stored.status === "failed" && status === "pending" && stored.gatewayId !== null;
  if (stored.status === status || stored.status === "processed" || revived) return stored;
  if (status === "processed" && payment.refundedAmount + stored.amount > payment.receivedAmount) {
    await flagOverReturned(books, payment, stored.id);
    return tx.refund.update({
      where: { id: stored.id },
      data: { status: "failed", failureReason: OVER_RETURNED },
    });
  }

  let refund: Refund = {
    ...stored,
    status,
    gatewayId: news.gatewayId ?? stored.gatewayId,
    failureReason: news.failureReason ?? null,
  };
  if (isTakenBack(refund) && !isTakenBack(stored)) {
    books.emit("refund.created", refundView(refund, payment.reference));
    refund = await takeBack(books, payment, refund);
    if (status === "pending") notifyStarted(books, payment, refund);
  }
  if (status === "processed") await payOut(books, payment, refund);
  if (status === "failed" && isTakenBack(stored)) await giveBack(books, payment, refund);
  return tx.refund.update({ where: { id: refund.id }, data: refund });
}

/** A payout can take days, and the plan has changed now. One that ended has a mail of its own. */
function notifyStarted(books: Books, { reference, methodLabel }: Payment, refund: Refund): void {
  const facts = reversalFacts(books, refund);
  const tookTime = refund.undidChange || refund.timeTaken > 0n;
  if (tookTime ? !facts.after.subscription : refund.creditTaken === 0n) return;
  const amount = Number(refund.amount);
  books.notify({ kind: "refund_started", reference, amount, methodLabel, facts });
}

function post(books: Books, kind: PostingKind, payment: Payment, refund: Refund, legs: Legs): void {
  books.post({
    kind,
    description: `${kind === "refund" ? "Refund" : "Failed refund"} of: ${payment.description}`,
    paymentId: payment.id,
    refundId: refund.id,
    currency: payment.receivedCurrency ?? undefined,
    legs: { refunds_due: Number(refund.amount), ...legs },
  });
}

async function payOut(books: Books, payment: Payment, refund: Refund): Promise<void> {
  const amount = Number(refund.amount);
  const { reference } = payment;
  post(books, "refund", payment, refund, { gateway: -amount });
  const refundedAmount = payment.refundedAmount + refund.amount;
  const status = refundedAmount === payment.receivedAmount ? "refunded" : payment.status;
  await books.tx.payment.updateMany({
    where: { id: payment.id },
    data: { refundedAmount, status },
  });
  books.emit("refund.succeeded", refundView(refund, reference));

  // A mismatched payment was never invoiced, so there is nothing for a credit note to correct.
  if (payment.effect === "mismatch") return;
  const creditNote = await issueCreditNote(books, payment, refund);
  books.notify({
    kind: "refunded",
    reference,
    creditNoteId: creditNote.id,
    amount,
    facts: reversalFacts(books, refund),
    manual: isManual(refund) ? { sentBy: refund.sentBy } : undefined,
    misdirected: refund.gatewayId === MISDIRECTED || undefined,
  });
}

/** The money stayed with us after all, so what was taken back returns as credit. */
async function giveBack(books: Books, payment: Payment, refund: Refund): Promise<void> {
  const { reference } = payment;
  const [amount, taken] = [Number(refund.amount), Math.max(0, valueTaken(refund))];
  post(books, "refund_failed", payment, refund, {
    credit: -taken,
    ...remainderLeg(payment, refund, taken - amount),
  });
  books.emit("refund.failed", refundView(refund, reference));
  const after = standingOf(books);
  books.notify({ kind: "refund_failed", reference, amount, credited: taken, after });
  const credited = formatMoney(taken, payment.currency);
  const message = `The gateway accepted a refund and then failed it. ${credited} that was taken back for it is now credit.`;
  await flag(books, "refund_failed", payment, refund, message);
}

function flag(
  { tx }: Books,
  kind: "refund_failed" | "refund_needs_attention",
  { organizationId, reference }: Payment,
  refund: Refund,
  message: string,
): Promise<void> {
  return raiseFlag(tx, { kind, subject: refund.id, message, organizationId, reference });
}
