import { z } from "zod";
import { currency, cycle, instant, majorAmount, plan } from "./fields";

export const PAYMENT_STATUSES = ["pending", "paid", "failed", "refunded"] as const;

export const paymentView = z.object({
  id: z.string(),
  reference: z.string(),
  status: z.enum(PAYMENT_STATUSES).describe("A payment refunded in part stays `paid`."),
  amount: majorAmount.describe("Charged through the gateway; 0 when credit paid for all of it."),
  currency,
  creditApplied: majorAmount,
  refundedAmount: majorAmount,
  description: z.string(),
  purpose: z.enum(["one_off", "top_up", "purchase", "change", "renewal"]),
  appliedTo: z
    .enum(["one_off", "credit", "subscription"])
    .nullable()
    .describe("`credit` also when what it was for could no longer be applied."),
  flow: z.enum(["checkout", "prompt", "saved_card", "credit", "transfer"]),
  method: z.string().nullable().describe("For people: “Visa ending 4081”."),
  phone: z.string().nullable(),
  receiptNumber: z
    .string()
    .nullable()
    .describe("The code in the payer's M-Pesa message, or on Maya's receipt."),
  addsCard: z.boolean().describe("A top-up that was made to save a card."),
  plan: plan.nullable(),
  planName: z.string().nullable(),
  seats: z.int().nullable(),
  billingCycle: cycle.nullable(),
  pricePerSeat: majorAmount.nullable().describe("For one whole period."),
  periodStart: instant.nullable(),
  periodEnd: instant.nullable(),
  failureCode: z
    .string()
    .nullable()
    .describe("declined, expired, cancelled, mismatch or gateway_error."),
  failureReason: z.string().nullable(),
  checkoutUrl: z.string().nullable().describe("While pending: where the payer can finish."),
  promptExpiresAt: instant.nullable().describe("While a prompt is pending. Real time."),
  metadata: z.record(z.string(), z.unknown()).nullable(),
  createdAt: instant,
  paidAt: instant.nullable(),
});
export type PaymentView = z.infer<typeof paymentView>;

export const refundView = z.object({
  id: z.string(),
  reference: z.string().describe("The payment's."),
  status: z.enum(["pending", "processed", "failed"]),
  source: z.enum(["operator", "gateway", "chargeback"]),
  amount: majorAmount,
  reason: z.string().nullable(),
  createdAt: instant,
});
export type RefundView = z.infer<typeof refundView>;
