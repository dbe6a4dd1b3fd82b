import { z } from "zod";
import { instant, majorAmount } from "./fields";

export const payToView = z.object({
  shortCode: z.string().nullable().describe("The seller's M-Pesa Paybill, if it has one."),
  accountNumber: z.string().describe("The organization's, for life. Also the bank reference."),
  bankDetails: z.string().nullable().describe("The seller's bank account, on one or more lines."),
});
export type PayTo = z.infer<typeof payToView>;

export const orderView = z.object({
  reference: z.string().describe("Of its payment, which is pending until the money comes."),
  description: z.string(),
  amountDue: majorAmount.describe("After credit, and after any part that has come."),
  payBy: instant.nullable().describe("When its price stops holding. Null for a renewal."),
  proFormaUrl: z.string(),
});
export type OrderView = z.infer<typeof orderView>;

export const paybillView = payToView.extend({
  order: orderView.nullable().describe("The order that awaits a transfer."),
  standingOrder: z
    .object({ amount: majorAmount, when: z.string().describe("“on day 14 of every month”.") })
    .nullable()
    .describe("The M-Pesa standing order that would keep the plan paid."),
  lastTransfer: z.object({ receipt: z.string(), amount: majorAmount }).nullable(),
});
export type PaybillView = z.infer<typeof paybillView>;
