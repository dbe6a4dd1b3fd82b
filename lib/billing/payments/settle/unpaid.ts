import type { Books } from "@/lib/billing/books/books";
import { liveSubscription } from "@/lib/billing/books/customer";
import { noteMethodFailed } from "@/lib/billing/methods/save";
import { markPastDue, reportUnpaid } from "@/lib/billing/subscriptions/overdue";
import { endTrouble, noteTrouble, postpone } from "@/lib/billing/subscriptions/trouble";
import { gatewayOf } from "@/lib/context";
import type { DeclineCause } from "@/lib/gateways/declines";
import type { Paid, Pending } from "@/lib/gateways/gateway";
import type { Payment } from "@/lib/platform/db/generated/client";
import { raiseFlag } from "@/lib/platform/flags";
import { DAY_MS, HOUR_MS } from "@/lib/pricing/calendar";
import { toMajor } from "@/lib/pricing/money";
import type { Subscription } from "@/lib/pricing/subscription";
import { flagTrouble } from "../call/trouble";
import { watchAfterGivingUp } from "../deadlines";
import { flagIfCardTesting } from "../record/abuse/card-testing";
import { isAutomatic, orderOf, type RenewalOrder } from "../record/order";
import { paymentView } from "../view";
import { type Changes, close, release } from "./close";
import { bookFee } from "./fee";

/** After a try that the gateway took and then failed itself. A card that fails often gets rested. */
const OUTAGE_RETRY_MS = { prompt: 3 * HOUR_MS, card: DAY_MS };

export interface Failure {
  code: "declined" | "expired" | "cancelled" | "gateway_error" | "mismatch";
  reason: string;
  cause?: DeclineCause;
  detail?: string | null;
  hard?: boolean;
  /** Heard from a lookup, which can be stale, or be overtaken by another try on the same page. */
  mayStillBePaid?: boolean;
}

/** An automatic charge that the gateway never got, or `denied` having. */
export interface Unsent {
  denied?: boolean;
  detail?: string;
  retryAfterMs?: number;
}

export async function markFailed(
  books: Books,
  payment: Payment,
  failure: Failure,
  changes: Changes = {},
): Promise<Payment> {
  const { reason, cause = null, detail = null, hard, mayStillBePaid } = failure;
  const isOurs = cause === "service_down";
  const code = isOurs ? "gateway_error" : failure.code;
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
    failureCause: cause,
    failureDetail: detail,
    watchUntil:
      mayStillBePaid || payment.inDoubt ? watchAfterGivingUp(payment, books.ctx.now()) : null,
    ...changes,
  });
  books.emit("payment.failed", paymentView(failed));
  await flagIfCardTesting(books, failed);

  const unpaid = stillToRenew(books, payment);
  // A call that failed has been reported already. This is a payment that the gateway took on.
  if (isOurs && failure.code === "declined") {
    await flagTrouble(books.tx, gatewayOf(books.ctx, payment), payment.flow, detail ?? "");
    giveTryBack(books, payment, OUTAGE_RETRY_MS[isCard ? "card" : "prompt"]);
  } else if (unpaid) {
    endTrouble(unpaid, books.now);
    reportUnpaid(books, unpaid, reason);
  }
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

/** Has the worker make the same try again. */
function giveTryBack(books: Books, payment: Payment, waitMs?: number): void {
  const unpaid = stillToRenew(books, payment);
  const { handledBefore } = orderOf(payment) as RenewalOrder;
  if (!unpaid || !handledBefore) return noteTrouble(books);
  unpaid.handledThrough = new Date(handledBefore);
  postpone(books, unpaid, waitMs);
}

/** A renewal charge that never reached the gateway is not the payer's fault, and costs them no try. */
export async function markUnsent(
  books: Books,
  payment: Payment,
  { denied, detail, retryAfterMs }: Unsent,
): Promise<Payment> {
  release(books, payment);
  const graceFrom = stillToRenew(books, payment)?.graceFrom;
  giveTryBack(books, payment, retryAfterMs);
  // A busy gateway is no trouble, until it has kept a renewal waiting long enough to move its dates.
  if (retryAfterMs !== undefined && stillToRenew(books, payment)?.graceFrom !== graceFrom) {
    await flagTrouble(books.tx, gatewayOf(books.ctx, payment), payment.flow, detail ?? "");
  }
  const inDoubt = denied === true || payment.inDoubt;
  return close(books, payment, {
    status: "unsent",
    failureReason: "This renewal charge never reached the gateway.",
    failureDetail: detail ?? null,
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
  bookFee(books, payment, paid);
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
      // A dispute of it finds the saved card by this.
      methodLabel: payment.methodLabel ?? paid.methodLabel,
    },
  );
}

export function noteChallenge(books: Books, payment: Payment, { url }: Pending): Promise<Payment> {
  if (url && isAutomatic(payment) && !payment.checkoutUrl) {
    books.notify({ kind: "card_challenge", amount: Number(payment.amount), url });
  }
  return books.tx.payment.update({ where: { id: payment.id }, data: { checkoutUrl: url } });
}
