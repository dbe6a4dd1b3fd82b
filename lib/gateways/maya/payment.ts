import { z } from "zod";
import { cardLabel } from "../card-label";
import { currencyCode, lastFour, lenient, prose, word } from "../fields";
import type { Declined, Paid, Pending, Unknown } from "../gateway";
import { type Api, unreadable } from "../http";
import { pesos, rrn } from "./fields";

export const paymentSchema = z.object({
  id: word,
  status: word,
  requestReferenceNumber: lenient(rrn),
  amount: lenient(pesos),
  currency: lenient(currencyCode),
  canVoid: lenient(z.boolean()),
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

const ENDINGS = new Map<string, Pick<Declined, "code" | "reason">>([
  ["PAYMENT_FAILED", { code: "declined", reason: "The payment was declined." }],
  ["AUTH_FAILED", { code: "declined", reason: "The bank could not confirm the cardholder." }],
  ["PAYMENT_CANCELLED", { code: "cancelled", reason: "The payment was cancelled." }],
  ["PAYMENT_EXPIRED", { code: "expired", reason: "The checkout expired before it was paid." }],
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
    const reason = (ending.code === "declined" && payment.errorMessage) || ending.reason;
    return { outcome: "declined", code: ending.code, reason, hard: false };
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
  };
}

function labelOf(source: Payment["fundSource"]): string | null {
  if (source?.type !== "card") return WALLET_LABELS.get(source?.type ?? "") ?? null;
  // Maya spells one scheme "master-card".
  const brand = source.details?.scheme?.toLowerCase().replace("master-card", "mastercard") ?? null;
  return cardLabel(brand, source.details?.last4 ?? null);
}
