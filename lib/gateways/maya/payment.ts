import { z } from "zod";
import { cardLabel } from "../card-label";
import { type DeclineCause, declined, type Declined, withCode } from "../declines";
import { currencyCode, instant, lastFour, lenient, metadata, prose, word } from "../fields";
import type { Paid, Pending, Unknown } from "../gateway";
import { type Api, unreadable } from "../http";
import { OWN_FAULTS } from "./call";
import { pesos, rrn } from "./fields";

export const paymentSchema = z.object({
  id: word,
  status: word,
  requestReferenceNumber: lenient(rrn),
  amount: lenient(pesos),
  currency: lenient(currencyCode),
  canVoid: lenient(z.boolean()),
  receiptNumber: lenient(word),
  updatedAt: lenient(instant),
  metadata,
  errorCode: lenient(word),
  errorMessage: lenient(prose),
  fundSource: lenient(
    z.object({
      type: lenient(word),
      details: lenient(z.object({ scheme: lenient(word), last4: lenient(lastFour) })),
    }),
  ),
});

export type Payment = z.infer<typeof paymentSchema>;

const PAID_STATUSES = new Set(["PAYMENT_SUCCESS", "VOIDED", "REFUNDED"]);

const ENDINGS = new Map<string, [DeclineCause, Declined["code"]]>([
  ["PAYMENT_FAILED", ["bank_refused", "declined"]],
  ["AUTH_FAILED", ["not_confirmed", "declined"]],
  ["PAYMENT_CANCELLED", ["cancelled", "cancelled"]],
  ["PAYMENT_EXPIRED", ["checkout_expired", "expired"]],
]);

/** The codes that say more than their status does. */
const CAUSES = new Map<string | null, DeclineCause>([
  ["PY0105", "insufficient_funds"],
  ["PY0123", "over_limit"],
  ["PY0002", "card_expired"],
  ["PY0121", "card_expired"],
  ...[...OWN_FAULTS].map((code) => [code, "service_down"] as const),
]);

const WALLET_LABELS = new Map([
  ["maya-wallet", "Maya wallet"],
  ["paymaya", "Maya wallet"],
  ["qrph", "QR Ph"],
  ["gcash", "GCash"],
]);

export const tookMoney = ({ status }: Payment): boolean => PAID_STATUSES.has(status);
export const isOpen = (payment: Payment): boolean =>
  !tookMoney(payment) && !ENDINGS.has(payment.status);

export function readPayment(maya: Api, payment: Payment): Paid | Declined | Pending | Unknown {
  const { id: gatewayId, requestReferenceNumber: reference, amount, currency } = payment;
  const ending = ENDINGS.get(payment.status);
  if (ending) {
    const { errorMessage, errorCode } = payment;
    const [cause, code] = ending;
    const detail = withCode(errorMessage, errorCode);
    return declined(CAUSES.get(errorCode) ?? cause, detail, code);
  }
  if (!tookMoney(payment)) return { outcome: "pending", gatewayId };
  if (!reference || amount === null || !currency) return unreadable(maya);
  return {
    outcome: "paid",
    reference,
    gatewayId,
    amount,
    currency,
    methodLabel: labelOf(payment.fundSource),
    // A hosted checkout leaves no card that could be charged again.
    method: null,
    reversed: payment.status !== "PAYMENT_SUCCESS",
    receiptNumber: payment.receiptNumber,
    fee: null,
    // Maya has no time of payment, but until a void or a refund the last change is just that.
    paidAt: payment.status === "PAYMENT_SUCCESS" ? payment.updatedAt : null,
    metadata: payment.metadata,
  };
}

function labelOf(source: Payment["fundSource"]): string | null {
  if (source?.type !== "card") return WALLET_LABELS.get(source?.type ?? "") ?? null;
  // Maya spells one scheme "master-card".
  const brand = source.details?.scheme?.toLowerCase().replace("master-card", "mastercard") ?? null;
  return cardLabel(brand, source.details?.last4 ?? null);
}
