import { type SavedMethod, liveSubscription } from "@/lib/billing/books/customer";
import type { Books } from "@/lib/billing/books/books";
import { nextStepAt } from "@/lib/billing/books/save-subscription";
import type { Payment } from "@/lib/platform/db/generated/client";
import { AFTER_RENEWALS } from "@/lib/platform/queue/jobs";
import type { Paid } from "@/lib/gateways/gateway";
import { raiseFlag } from "@/lib/platform/flags";
import { noteUsedForSubscription, saveMethod, setBlocked } from "@/lib/billing/methods/save";
import { HOUR_MS, addMs, msBetween } from "@/lib/pricing/calendar";
import { toMajor } from "@/lib/pricing/money";
import { type Subscription, dueAt, paidThrough } from "@/lib/pricing/subscription";
import { reportUnpaid } from "@/lib/billing/subscriptions/overdue";
import { iso } from "@/lib/contract/format";
import { SILENCE_LIMIT_MS, watchAfterGivingUp } from "../deadlines";
import { fulfil } from "./grant";
import { type RenewalOrder, orderOf } from "../record/order";
import { paymentView } from "../view";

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

type Changes = Partial<Omit<Payment, "order" | "metadata">>;

/** Frees what a pending payment holds: its credit, and its place as the one open charge. */
function release({ account }: Books, payment: Payment): void {
  if (payment.status !== "pending") return;
  account.creditReserved -= Number(payment.creditApplied);
  account.openCharges = account.openCharges.filter((open) => open.reference !== payment.reference);
}

async function update(books: Books, payment: Payment, changes: Changes): Promise<Payment> {
  const data = { ...changes, resolvedAt: books.ctx.now() };
  await books.tx.payment.updateMany({ where: { id: payment.id }, data });
  return { ...payment, ...data };
}

/** `paid` is the gateway's word, or null when credit pays for all of it. */
export async function markPaid(
  books: Books,
  payment: Payment,
  paid: Paid | null,
): Promise<Payment> {
  const { account } = books;
  release(books, payment);
  const method = paid && (await methodThatPaid(books, payment, paid));
  const { effect, lines, span, divertedBecause } = fulfil(books, payment);
  if (method && effect === "subscription") noteUsedForSubscription(books, method);

  const settled = await update(books, payment, {
    status: "paid",
    effect,
    receivedAmount: payment.amount,
    receivedCurrency: payment.currency,
    creditApplied: effect === "subscription" ? payment.creditApplied : 0n,
    gatewayId: paid?.gatewayId ?? null,
    methodId: method?.id ?? payment.methodId,
    methodLabel: paid ? (payment.methodLabel ?? paid.methodLabel) : "Credit",
    subscriptionId: span ? (account.subscription?.id ?? null) : null,
    periodStart: span?.start ?? null,
    periodEnd: span?.end ?? null,
    failureCode: null,
    failureReason: null,
    paidAt: books.now,
    watchUntil: null,
  });

  const mail = {
    reference: payment.reference,
    invoiceId: books.issue({ payment: settled, lines }).id,
  };
  books.emit("payment.succeeded", paymentView(settled));
  if (divertedBecause) {
    books.notify({ ...mail, kind: "payment_credited", reason: divertedBecause });
  } else {
    const until = span && account.subscription && paidThrough(account.subscription);
    const unattended = payment.purpose === "renewal" && payment.flow === "saved_card";
    const priority = unattended ? AFTER_RENEWALS : undefined;
    books.notify({ ...mail, kind: "receipt", paidThrough: iso(until) }, priority);
  }
  return settled;
}

async function methodThatPaid(
  books: Books,
  payment: Payment,
  paid: Paid,
): Promise<SavedMethod | null> {
  const { methodId, phone, email } = payment;
  if (!methodId) {
    const method = phone ? ({ channel: "mobile_money", phone } as const) : paid.method;
    return method && saveMethod(books, { email, ...method });
  }
  await setBlocked(books, methodId, null);
  if (books.account.defaultMethod?.id === methodId) return books.account.defaultMethod;
  // One that was removed while its charge was under way stays removed.
  return books.tx.paymentMethod.findFirst({ where: { id: methodId, removedAt: null } });
}

export async function markFailed(
  books: Books,
  payment: Payment,
  { code, reason, hard, mayStillBePaid }: Failure,
  changes: Changes = {},
): Promise<Payment> {
  release(books, payment);
  if (hard && payment.flow === "saved_card" && payment.methodId) {
    await setBlocked(books, payment.methodId, reason);
  }
  const failed = await update(books, payment, {
    status: "failed",
    failureCode: code,
    failureReason: reason,
    watchUntil:
      mayStillBePaid || payment.inDoubt ? watchAfterGivingUp(payment, books.ctx.now()) : null,
    ...changes,
  });
  books.emit("payment.failed", paymentView(failed));

  const unpaid = stillToRenew(books, payment);
  if (unpaid) reportUnpaid(books, unpaid, reason);
  return failed;
}

/** The subscription that a renewal charge was for, if nothing has paid or changed it since. */
function stillToRenew({ account }: Books, payment: Payment): Subscription | null {
  const order = orderOf(payment);
  const live = liveSubscription(account);
  const same = order.purpose === "renewal" && live?.id === order.subscriptionId;
  return same && live.version === order.version ? live : null;
}

async function isStuckForADay({ tx, account, now }: Books, unpaid: Subscription): Promise<boolean> {
  const dayAgo = addMs(now, -SILENCE_LIMIT_MS);
  if ((nextStepAt(account) ?? now) <= dayAgo) return true;
  // A prompt's try falls due afresh each morning, so only the earlier tries show how late it is.
  const lastSentOrOld = await tx.payment.findFirst({
    where: {
      organizationId: account.id,
      purpose: "renewal",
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
  return update(books, payment, {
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
