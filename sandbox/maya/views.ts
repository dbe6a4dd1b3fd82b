import { iso } from "../core/clock";
import type { Json } from "../core/values";
import { CHECKOUT_LIFE_MS, canRefund, canVoid } from "./days";
import { type MayaPayment, type MayaReversal, mayaFailures } from "./records";

function pesos(centavos: number): string {
  return String(centavos / 100);
}

export function isOpen({ status }: MayaPayment): boolean {
  return status === "PENDING_TOKEN" || status === "PENDING_PAYMENT";
}

export function refundedAmount({ refunds }: MayaPayment): number {
  return refunds.reduce((sum, { amount }) => sum + amount, 0);
}

/** What appears only once the payer has tried to pay. A decline has a receipt number too. */
function attemptView({ id, method, failure, paidAt, email }: MayaPayment): Json {
  if (!method) return {};
  const receiptNumber = id.slice(-12);
  const approvalCode = "00001234";
  const masked = "412345******1381";
  const card = { scheme: "visa", last4: "1381", first6: "412345", masked, issuer: "Others" };
  return {
    description: `Charge for ${email ?? "a sandbox payer"}`,
    paymentTokenId: id.replaceAll("-", ""),
    fundSource:
      method === "card"
        ? { type: method, id: null, description: "**** **** **** 1381", details: card }
        : { type: method, id, description: method, details: {} },
    receiptNumber,
    ...(paidAt !== undefined && {
      approvalCode,
      receipt: { transactionId: id, receiptNo: receiptNumber, approvalCode },
    }),
    ...(failure && {
      errorCode: mayaFailures[failure].code,
      errorMessage: mayaFailures[failure].message,
    }),
  };
}

export function paymentView(payment: MayaPayment, now: number): Json {
  const kept = payment.status !== "VOIDED" && refundedAmount(payment) < payment.amount;
  return {
    id: payment.id,
    isPaid: payment.paidAt !== undefined && kept,
    status: payment.status,
    amount: pesos(payment.amount),
    currency: payment.currency,
    canVoid: canVoid(payment, now),
    canRefund: canRefund(payment, now),
    canCapture: false,
    createdAt: iso(payment.createdAt),
    updatedAt: iso(payment.updatedAt),
    requestReferenceNumber: payment.reference,
    metadata: payment.metadata,
    ...attemptView(payment),
  };
}

/** `COMPLETED` also covers a payment that failed, was cancelled or was voided. */
export function checkoutView(payment: MayaPayment): Json {
  const ended = payment.status === "PAYMENT_EXPIRED" ? "EXPIRED" : "COMPLETED";
  return {
    id: payment.id,
    status: isOpen(payment) ? "CREATED" : ended,
    paymentStatus: payment.status,
    requestReferenceNumber: payment.reference,
    totalAmount: { value: pesos(payment.amount), currency: payment.currency },
    refundedAmount: pesos(refundedAmount(payment)),
    redirectUrl: payment.redirects,
    createdAt: iso(payment.createdAt),
    updatedAt: iso(payment.updatedAt),
    expiredAt: iso(payment.createdAt + CHECKOUT_LIFE_MS),
  };
}

export function reversalView(payment: MayaPayment, reversal: MayaReversal): Json {
  return {
    id: reversal.id,
    payment: payment.id,
    status: "SUCCESS",
    reason: reversal.reason,
    amount: pesos(reversal.amount),
    currency: payment.currency,
    createdAt: iso(reversal.createdAt),
    updatedAt: iso(reversal.createdAt),
  };
}
