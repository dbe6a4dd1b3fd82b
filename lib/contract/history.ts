import { z } from "zod";
import { dayRange } from "./days";
import { currency, dataReply, instant, majorAmount, oneOf } from "./fields";
import { optional, paging, pagingFields, text } from "./fields";
import { invoiceSummary } from "./invoices";
import { PAYMENT_STATUSES, paymentView, refundView } from "./payments";

export const paymentFilter = dayRange.safeExtend({
  status: optional(oneOf(PAYMENT_STATUSES)),
  search: optional(text(200)).describe(
    "Part of a reference, description, method, phone or M-Pesa receipt number; an amount; or an invoice number.",
  ),
});
export type PaymentFilter = z.infer<typeof paymentFilter>;

export const paymentsQuery = paymentFilter.safeExtend(pagingFields);
export type PaymentsQuery = z.infer<typeof paymentsQuery>;

export const historyQuery = paymentsQuery.safeExtend({
  group: optional(oneOf(["bill"])).describe(
    "`bill` lists and counts the tries at one bill as one row. Money that arrived is always listed.",
  ),
});
export type HistoryQuery = z.infer<typeof historyQuery>;

const paymentRow = paymentView.extend({
  invoiceNumber: z.string().nullable(),
  tries: z.int().describe("How many payments the row stands for: 1 unless grouped by bill."),
});
export type PaymentRow = z.infer<typeof paymentRow>;

const statusTotal = z.object({
  count: z.int(),
  amount: majorAmount.describe("Before refunds."),
  refundedAmount: majorAmount,
});

export const paymentList = dataReply(z.array(paymentRow)).extend({
  paging,
  totals: z
    .record(z.enum(PAYMENT_STATUSES), statusTotal)
    .describe("Of all that the search finds, whatever the page and the status asked for."),
});
export type PaymentList = z.infer<typeof paymentList>;

export const paymentDetail = paymentView.extend({
  invoices: z.array(invoiceSummary).describe("Its invoice, then any credit notes."),
  replacedInvoices: z
    .array(invoiceSummary)
    .describe("Invoices that a correction replaced, with their credit notes. They add up to zero."),
  refunds: z.array(refundView),
});
export type PaymentDetail = z.infer<typeof paymentDetail>;

const creditEntry = z.object({
  id: z.string(),
  description: z.string(),
  amount: majorAmount.describe("Negative when credit was spent or taken back."),
  balance: majorAmount.describe("After this entry."),
  reference: z.string().nullable().describe("The payment behind it, if any."),
  createdAt: instant,
});

export const creditStatement = dataReply(z.array(creditEntry)).extend({
  paging,
  balance: majorAmount,
  reserved: majorAmount.describe("The part of the balance that open payments count on."),
  currency,
});
export type CreditStatement = z.infer<typeof creditStatement>;

export const spendingView = z.object({
  currency,
  months: z
    .array(z.object({ month: z.string().describe("YYYY-MM"), amount: majorAmount }))
    .describe("Twelve, oldest first. A refund lowers the month of its payment."),
  total: majorAmount,
});
export type SpendingView = z.infer<typeof spendingView>;
