import { iso } from "../core/clock";
import type { Gateway } from "../core/operations";
import { found } from "../core/refusal";
import { currentPayment, mayaPageUrl } from "../maya/payments";
import type { MayaPayment } from "../maya/records";
import { refundedAmount } from "../maya/views";
import type { Refund, Transaction } from "../paystack/records";
import { returnedAmount, withCurrentReversals } from "../paystack/reversals";
import { checkoutUrl, current } from "../paystack/transactions";
import type { World } from "../world";

/** A payment at either gateway, in one shape. */
export interface PaymentSummary {
  gateway: Gateway;
  id: string;
  reference: string;
  email?: string;
  kind: Transaction["kind"];
  /** The gateway's own word. */
  status: string;
  /** True once money was taken, even if it has gone back since. */
  paid: boolean;
  paidAt?: string;
  amountMinor: number;
  requestedMinor: number;
  /** What the gateway keeps once it is paid. Maya does not say. */
  feeMinor: number;
  /** Given back by refund, void or chargeback. */
  returnedMinor: number;
  currency: string;
  phone?: string;
  authorizationCode?: string;
  checkoutUrl?: string;
  createdAt: string;
}

export interface RefundSummary {
  gateway: Gateway;
  id: string;
  reference: string;
  amountMinor: number;
  status: string;
  note?: string;
}

export function isMaya(payment: Transaction | MayaPayment): payment is MayaPayment {
  return "redirects" in payment;
}

export function upToDate<Payment extends Transaction | MayaPayment>(
  world: World,
  payment: Payment,
): Payment {
  if (isMaya(payment)) currentPayment(world, payment);
  else withCurrentReversals(world, current(world, payment));
  return payment;
}

/** Takes a reference, a checkout's URL or a Maya id. */
export function findPayment(world: World, key: string): Transaction | MayaPayment {
  const tail = key.slice(key.lastIndexOf("/") + 1);
  const payment =
    world.transactions.get(key) ??
    world.transactions.where("accessCode", tail)[0] ??
    world.mayaPayments.get(tail) ??
    world.mayaPayments.where("reference", key).at(-1);
  return upToDate(world, found(payment, `payment ${key}`));
}

export function summarize(world: World, payment: Transaction | MayaPayment): PaymentSummary {
  const shared = {
    id: String(payment.id),
    reference: payment.reference,
    email: payment.email,
    status: payment.status,
    paid: payment.paidAt !== undefined,
    paidAt: payment.paidAt === undefined ? undefined : iso(payment.paidAt),
    amountMinor: payment.amount,
    currency: payment.currency,
    createdAt: iso(payment.createdAt),
  };
  if (isMaya(payment)) {
    return {
      ...shared,
      gateway: "maya",
      kind: "checkout",
      requestedMinor: payment.amount,
      feeMinor: 0,
      returnedMinor: payment.status === "VOIDED" ? payment.amount : refundedAmount(payment),
      checkoutUrl: mayaPageUrl(world, payment),
    };
  }
  return {
    ...shared,
    gateway: "paystack",
    kind: payment.kind,
    requestedMinor: payment.requestedAmount,
    feeMinor: payment.fees,
    returnedMinor: returnedAmount(world, payment),
    phone: payment.phone,
    authorizationCode: payment.authorizationCode,
    checkoutUrl: payment.kind === "prompt" ? undefined : checkoutUrl(world, payment),
  };
}

export function summarizeRefund(refund: Refund): RefundSummary {
  const { id, reference, amount, status, merchantNote: note } = refund;
  return { gateway: "paystack", id: String(id), reference, amountMinor: amount, status, note };
}

/** A void is listed as a refund of everything, with the status `VOIDED`. */
export function refundsOf(world: World, payment: Transaction | MayaPayment): RefundSummary[] {
  const { reference } = payment;
  if (!isMaya(payment)) return world.refunds.where("reference", reference).map(summarizeRefund);
  const shared = { gateway: "maya", reference } as const;
  if (payment.status === "VOIDED") {
    return [{ ...shared, id: payment.id, amountMinor: payment.amount, status: "VOIDED" }];
  }
  return payment.refunds.map(({ id, amount, reason }) => ({
    ...shared,
    id,
    amountMinor: amount,
    status: "SUCCESS",
    note: reason,
  }));
}
