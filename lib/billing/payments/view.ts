import { iso } from "@/lib/contract/format";
import type { Metadata } from "@/lib/contract/pay";
import type { PaymentView } from "@/lib/contract/payments";
import type { Payment } from "@/lib/platform/db/generated/client";
import { addMs } from "@/lib/pricing/calendar";
import { toMajor } from "@/lib/pricing/money";
import { PROMPT_SECONDS } from "@/lib/pricing/mpesa";
import { orderOf } from "./record/order";
import { nameOf } from "@/lib/pricing/catalog";

export function paymentView(payment: Payment): PaymentView {
  const { status, effect, flow, price, seats } = payment;
  const order = orderOf(payment);
  const pending = status === "pending";
  return {
    id: payment.id,
    reference: payment.reference,
    status: status === "unsent" ? "failed" : status,
    amount: toMajor(payment.amount),
    currency: payment.currency,
    creditApplied: toMajor(payment.creditApplied),
    refundedAmount: toMajor(payment.refundedAmount),
    description: payment.description,
    purpose: payment.purpose,
    appliedTo: effect === "mismatch" ? null : effect,
    flow,
    method: payment.methodLabel,
    phone: payment.phone,
    receiptNumber: payment.receiptNumber,
    addsCard: order.addsCard === true,
    plan: payment.plan,
    planName: "terms" in order ? nameOf(order.terms) : null,
    seats,
    billingCycle: payment.cycle,
    pricePerSeat: price !== null && seats ? toMajor(Number(price) / seats) : null,
    periodStart: iso(payment.periodStart),
    periodEnd: iso(payment.periodEnd),
    failureCode: payment.failureCode,
    failureReason: payment.failureReason,
    checkoutUrl: pending ? payment.checkoutUrl : null,
    promptExpiresAt:
      pending && flow === "prompt" ? iso(addMs(payment.openedAt, PROMPT_SECONDS * 1000)) : null,
    metadata: payment.metadata as Metadata | null,
    createdAt: payment.createdAt.toISOString(),
    paidAt: iso(payment.paidAt),
  };
}
