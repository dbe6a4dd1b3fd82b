import type { Books } from "@/lib/billing/books/books";
import { liveSubscription } from "@/lib/billing/books/customer";
import { nextStepAt } from "@/lib/billing/books/save-subscription";
import { noteMethodFailed } from "@/lib/billing/methods/save";
import { markPastDue, reportUnpaid } from "@/lib/billing/subscriptions/overdue";
import type { Paid, Pending } from "@/lib/gateways/gateway";
import type { Payment } from "@/lib/platform/db/generated/client";
import { raiseFlag } from "@/lib/platform/flags";
import { addMs, HOUR_MS, msBetween } from "@/lib/pricing/calendar";
import { toMajor } from "@/lib/pricing/money";
import { dueAt, paidThrough, type Subscription } from "@/lib/pricing/subscription";
import { SILENCE_LIMIT_MS, watchAfterGivingUp } from "../deadlines";
import { flagIfCardTesting } from "../record/abuse/card-testing";
import { isAutomatic, orderOf, type RenewalOrder } from "../record/order";
import { paymentView } from "../view";
import { type Changes, close, release } from "./close";

const SHORTEST_RETRY_MS = 10_000;

export interface Failure {
  code: "declined" | "expired" | "cancelled" | "gateway_error" | "mismatch";
  reason: string;
  hard?: boolean;
  /** Heard from a lookup, which can be stale, or be overtaken by another try on the same page. */
  mayStillBePaid?: boolean;
}

/** An automatic charge that the gateway never got, or `denied` having. */
export interface Unsent {
  denied?: boolean;
  retryAfterMs?: number;
}

export async function markFailed(
  books: Books,
  payment: Payment,
  { code, reason, hard, mayStillBePaid }: Failure,
  changes: Changes = {},
): Promise<Payment> {
  release(books, payment);
  const isCard = payment.flow === "saved_card";
  if (
    payment.methodId &&
    (isCard ? code === "declined" || hard : isAutomatic(payment) && code !== "gateway_error")
  ) {
    await noteMethodFailed(books, payment.methodId, reason, isCard && hard === true);
  }
  const failed = await close(books, payment, {
    status: "failed",
    failureCode: code,
    failureReason: reason,
    watchUntil:
      mayStillBePaid || payment.inDoubt ? watchAfterGivingUp(payment, books.ctx.now()) : null,
    ...changes,
  });
  books.emit("payment.failed", paymentView(failed));
  await flagIfCardTesting(books, failed);

  const unpaid = stillToRenew(books, payment);
  if (unpaid) reportUnpaid(books, unpaid, reason);
  return failed;
}

/** The payer asked for another prompt, so this one's end is no news to them. */
export async function markReplaced(books: Books, payment: Payment): Promise<void> {
  release(books, payment);
  const failed = await close(books, payment, {
    status: "failed",
    failureCode: "cancelled",
    failureReason: "Another try took the place of this prompt.",
    watchUntil: watchAfterGivingUp(payment, books.ctx.now()),
  });
  books.emit("payment.failed", paymentView(failed));
  const unpaid = stillToRenew(books, payment);
  if (unpaid) markPastDue(books, unpaid);
}

/** The subscription that an automatic charge was for, if nothing has paid or changed it since. */
function stillToRenew({ customer }: Books, payment: Payment): Subscription | null {
  const order = orderOf(payment);
  const live = liveSubscription(customer);
  const same = order.purpose === "renewal" && !order.byHand && live?.id === order.subscriptionId;
  return same && live.version === order.version ? live : null;
}

async function isStuckForADay(
  { tx, customer, now }: Books,
  unpaid: Subscription,
): Promise<boolean> {
  const dayAgo = addMs(now, -SILENCE_LIMIT_MS);
  if ((nextStepAt(customer) ?? now) <= dayAgo) return true;
  // A prompt's try falls due afresh each morning, so only the earlier tries show how late it is.
  const lastSentOrOld = await tx.payment.findFirst({
    where: {
      organizationId: customer.id,
      purpose: "renewal",
      userId: null,
      payLinkId: null,
      createdAt: { gte: paidThrough(unpaid) },
      OR: [{ status: "failed" }, { createdAt: { lte: dayAgo } }],
    },
    orderBy: { createdAt: "desc" },
  });
  return lastSentOrOld !== null && lastSentOrOld.status !== "failed";
}

/** A renewal charge that never reached the gateway is not the payer's fault, and costs them no try. */
export async function markUnsent(
  books: Books,
  payment: Payment,
  { denied, retryAfterMs }: Unsent,
): Promise<Payment> {
  release(books, payment);
  const unpaid = stillToRenew(books, payment);
  const { handledBefore } = orderOf(payment) as RenewalOrder;
  if (unpaid && handledBefore) {
    unpaid.handledThrough = new Date(handledBefore);
    const widening = Math.max(SHORTEST_RETRY_MS, msBetween(dueAt(unpaid), books.now) / 2);
    books.wakeAfter = addMs(books.ctx.now(), retryAfterMs ?? Math.min(HOUR_MS, widening));
  }
  if (unpaid && (await isStuckForADay(books, unpaid))) {
    await raiseFlag(books.tx, {
      kind: "gateway_silent",
      subject: `${unpaid.id}:${unpaid.version}`,
      message: "A renewal is over a day late, and the gateway does not take its charge.",
      organizationId: payment.organizationId,
    });
  }
  const inDoubt = denied === true || payment.inDoubt;
  return close(books, payment, {
    status: "unsent",
    failureReason: "This renewal charge never reached the gateway.",
    inDoubt,
    watchUntil: inDoubt ? watchAfterGivingUp(payment, books.ctx.now()) : null,
  });
}

/** The money is booked, buys nothing, and waits for the operator. */
export async function markMismatched(books: Books, payment: Payment, paid: Paid): Promise<Payment> {
  const received = `${paid.currency} ${toMajor(paid.amount)}`;
  const asked = `${payment.currency} ${toMajor(payment.amount)}`;
  const reason = `${received} arrived where ${asked} was asked for, so nothing was bought.`;
  books.post({
    kind: "payment",
    description: reason,
    paymentId: payment.id,
    currency: paid.currency,
    legs: { gateway: paid.amount, suspense: -paid.amount },
  });
  await raiseFlag(books.tx, {
    kind: "payment_mismatch",
    subject: payment.reference,
    message: reason,
    organizationId: payment.organizationId,
    reference: payment.reference,
  });
  return markFailed(
    books,
    payment,
    { code: "mismatch", reason: `${reason} Contact support to get it back.` },
    {
      effect: "mismatch",
      watchUntil: null,
      gatewayId: paid.gatewayId,
      receivedAmount: BigInt(paid.amount),
      receivedCurrency: paid.currency,
    },
  );
}

export function noteChallenge(books: Books, payment: Payment, { url }: Pending): Promise<Payment> {
  if (url && isAutomatic(payment) && !payment.checkoutUrl) {
    books.notify({ kind: "card_challenge", amount: Number(payment.amount), url });
  }
  return books.tx.payment.update({ where: { id: payment.id }, data: { checkoutUrl: url } });
}
