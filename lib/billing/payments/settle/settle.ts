import type { Books } from "@/lib/billing/books/books";
import { liveSubscription } from "@/lib/billing/books/customer";
import { clearDisputes } from "@/lib/billing/methods/disputed";
import { adoptMethod } from "@/lib/billing/methods/save";
import { fundOrder } from "@/lib/billing/subscriptions/awaited-order";
import { rememberChange } from "@/lib/billing/subscriptions/past-changes";
import { transact } from "@/lib/billing/subscriptions/transact";
import type { Actor, Context } from "@/lib/context";
import { declined } from "@/lib/gateways/declines";
import type { CallFailure, ChargeAnswer, Paid, Pending } from "@/lib/gateways/gateway";
import type { Payment } from "@/lib/platform/db/generated/client";
import { checkRefundsJob } from "../deadlines";
import { paymentById } from "../read";
import { draftBill } from "../record/draft-bill";
import { freeCreditFor } from "../record/reserve";
import { priceBill } from "@/lib/billing/bills/price";
import { later } from "@/lib/pricing/calendar";
import { dueAt } from "@/lib/pricing/subscription";
import { isAutomatic, orderOf, type SubscriptionOrder } from "../record/order";
import { type Draft, recordPayment } from "../record/record";
import { allocate, obstacle } from "./allocate";
import { close, release } from "./close";
import { bookFee } from "./fee";
import { fillOrder } from "./fill-order";
import { grant } from "./grant";
import { keepMethod } from "./keep-method";
import { issueReceipt } from "./receipt";
import { reviewTransfers } from "./review-transfers";
import { wasCountedOnPaybill } from "./same-receipt";
import type { Failure, Unsent } from "./unpaid";
import { markFailed, markMismatched, markUnsent, noteChallenge } from "./unpaid";

export type Verdict =
  Paid | Pending | (Failure & { outcome: "declined" }) | (Unsent & { outcome: "unsent" });

export interface Attempt {
  payment: Payment;
  /** The gateway said that it has the request, so a prompt is on its way. */
  acknowledged: boolean;
}

/** Settles what the gateway answered to the charge itself. */
export async function settleAnswer(
  ctx: Context,
  payment: Payment,
  answer: ChargeAnswer,
  actor: Actor,
): Promise<Attempt> {
  if (answer.outcome === "pending" && (payment.flow === "checkout" || !answer.url)) {
    const data = { checkoutUrl: answer.url ?? null, gatewayId: answer.gatewayId ?? null };
    if (data.checkoutUrl ?? data.gatewayId) {
      await ctx.db.$write`
        UPDATE payments SET checkout_url = ${data.checkoutUrl}, gateway_id = ${data.gatewayId}
        WHERE id = ${payment.id} AND effect IS NULL`;
    }
    return { payment: { ...payment, ...data }, acknowledged: true };
  }
  if (answer.outcome === "paid" || answer.outcome === "declined" || answer.outcome === "pending") {
    return { payment: await settle(ctx, payment, answer, actor), acknowledged: true };
  }
  // Nobody has the address of a checkout that did not open, so only there is "unknown" harmless.
  if (answer.outcome === "unknown" && payment.flow !== "checkout") {
    // The webhook may have settled it while the call hung.
    const current = await paymentById(ctx.db, payment.id);
    return { payment: current, acknowledged: false };
  }
  const verdict = verdictOnFailedCall(payment, answer);
  return { payment: await settle(ctx, payment, verdict, actor), acknowledged: false };
}

function verdictOnFailedCall(payment: Payment, answer: CallFailure): Verdict {
  const aboutPayer = answer.outcome === "refused" && answer.aboutPayer;
  if (isAutomatic(payment) && !aboutPayer) {
    const retryAfterMs = answer.outcome === "unavailable" ? answer.retryAfterMs : undefined;
    return { outcome: "unsent", detail: answer.reason, retryAfterMs };
  }
  const cause = aboutPayer ? "details_refused" : "service_down";
  return { ...declined(cause, answer.reason), code: "gateway_error" };
}

/**
 * The last of a payment's three steps, for the charge itself, the webhook, the browser's return and
 * the reconciler alike. Money that arrived counts once, whatever was said before or after.
 */
export function settle(
  ctx: Context,
  { id, organizationId }: Payment,
  verdict: Verdict,
  actor: Actor,
): Promise<Payment> {
  return transact(ctx, { organizationId, actor }, async (books) => {
    const payment = await paymentById(books.tx, id);
    if (verdict.outcome === "paid" && verdict.reversed) {
      books.jobs.push(checkRefundsJob(payment.reference));
    }
    const alreadySettled = payment.effect !== null;
    if (alreadySettled) return payment;
    const settled = await settleOpen(books, payment, verdict);
    await recoverFromCredit(books);
    return settled;
  });
}

async function settleOpen(books: Books, payment: Payment, verdict: Verdict): Promise<Payment> {
  if (verdict.outcome === "paid") {
    if (verdict.reference !== payment.reference) {
      throw new Error(`The gateway answered for ${payment.reference} with another payment`);
    }
    if (await wasCountedOnPaybill(books, payment, verdict)) {
      const reason = "This M-Pesa payment also reached us by Paybill, and was counted there.";
      const open = payment.status === "pending";
      return open ? markFailed(books, payment, { code: "cancelled", reason }) : payment;
    }
    const matches = verdict.currency === payment.currency && verdict.amount >= payment.amount;
    return matches ? markPaid(books, payment, verdict) : markMismatched(books, payment, verdict);
  }
  if (payment.status !== "pending") return payment;
  switch (verdict.outcome) {
    case "declined":
      return markFailed(books, payment, verdict);
    case "unsent":
      return markUnsent(books, payment, verdict);
    case "pending":
      return noteChallenge(books, payment, verdict);
  }
}

const unchargedLabel = ({ price, creditApplied }: Payment): string =>
  price === 0n && creditApplied === 0n ? "Coupon" : "Credit";

/** `paid` is the gateway's word or a transfer's receipt, or null when credit pays for all of it. */
export async function markPaid(
  books: Books,
  payment: Payment,
  paid: Paid | null,
): Promise<Payment> {
  release(books, payment);
  const method = paid && (await keepMethod(books, payment, paid));
  const allocation = allocate(books, payment);
  const { effect, description } = allocation;
  if (effect === "subscription")
    await freeCreditFor(books, payment.billKey, Number(payment.creditApplied));
  const legs = { gateway: Number(payment.amount), ...allocation.legs };
  books.post({ kind: "payment", description, paymentId: payment.id, legs });
  if (paid) bookFee(books, payment, paid);
  const replaced = payment.purpose === "change" && structuredClone(books.customer.subscription);
  const { lines, span } = grant(books, payment, allocation);
  if (replaced && span) await rememberChange(books, payment.id, replaced);
  if (method?.disputed && !isAutomatic(payment)) {
    await clearDisputes(
      books,
      method.id,
      later(payment.openedAt, paid?.paidAt ?? payment.openedAt),
    );
  }
  if (method) await adoptMethod(books, method, orderOf(payment), effect === "subscription");
  await reviewTransfers(books, payment, !!span, !!method);

  const settled = await close(books, payment, {
    status: "paid",
    effect,
    receivedAmount: payment.amount,
    receivedCurrency: payment.currency,
    creditApplied: effect === "subscription" ? payment.creditApplied : 0n,
    gatewayId: paid?.gatewayId ?? null,
    receiptNumber: paid?.receiptNumber ?? null,
    methodId: method?.id ?? payment.methodId,
    methodLabel: paid ? (payment.methodLabel ?? paid.methodLabel) : unchargedLabel(payment),
    subscriptionId: span ? (books.customer.subscription?.id ?? null) : null,
    periodStart: span?.start ?? null,
    periodEnd: span?.end ?? null,
    failureCode: null,
    failureReason: null,
    failureCause: null,
    failureDetail: null,
    paidAt: books.now,
    watchUntil: null,
  });
  issueReceipt(books, settled, lines, allocation.divertedBecause);
  return settled;
}

/** No gateway is involved, so it is recorded and settled in the same commit. */
export async function settleFromCredit(
  books: Books,
  draft: Omit<Draft, "source">,
): Promise<Payment> {
  const { payment } = await recordPayment(books, { ...draft, source: { flow: "credit" } });
  return markPaid(books, payment, null);
}

async function payOrderFromCredit(books: Books): Promise<void> {
  const { tx, customer } = books;
  const funding = customer.order && fundOrder(customer, customer.order);
  if (!customer.order || funding?.amountDue !== 0 || customer.openCharges.length > 0) return;
  const placed = await tx.payment.findUniqueOrThrow({
    where: { reference: customer.order.reference },
  });
  if (obstacle(books, { ...placed, creditApplied: 0n }, orderOf(placed) as SubscriptionOrder))
    return;
  await markPaid(books, await fillOrder(books, placed, 0, funding), null);
}

/** Pays an open order, or a renewal that is due and unpaid, the moment that credit covers it. */
export async function recoverFromCredit(books: Books): Promise<void> {
  const { customer } = books;
  await payOrderFromCredit(books);
  const subscription = liveSubscription(customer);
  if (!subscription || subscription.suspendedAt || customer.heldAt) return;
  if (subscription.status !== "past_due" && subscription.handledThrough < dueAt(subscription))
    return;
  if (customer.openCharges.some(({ flow }) => flow === "saved_card")) return;
  const draft = draftBill(books, priceBill(books, { for: "renewal" }));
  if (draft.amount === 0) await settleFromCredit(books, draft);
}
