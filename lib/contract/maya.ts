import { z } from "zod";
import {
  fields,
  instant,
  oneOf,
  optional,
  paging,
  returnUrlField,
  seatsField,
  text,
} from "./fields";
import { PAYMENT_STATUSES } from "./payments";

const INTERVALS = ["monthly", "annually"] as const;
export type Interval = (typeof INTERVALS)[number];

const interval = z.enum(INTERVALS);
const minorAmount = z.int().describe("In minor units: centavos or cents.");
const lowerCaseCurrency = z.string().describe("`php` or `kes`.");

export const checkoutRequest = fields({
  interval: optional(oneOf(INTERVALS)).describe("`monthly` unless given."),
  seats: optional(seatsField).describe("1 unless given."),
  returnUrl: returnUrlField,
});
export type CheckoutRequest = z.infer<typeof checkoutRequest>;

export const checkoutReply = z.object({
  checkoutId: z.string(),
  url: z.string().describe("Send the payer here."),
  reference: z.string(),
});
export type CheckoutReply = z.infer<typeof checkoutReply>;

export const verifyRequest = fields({ checkoutId: text(100) });
export const verifyReply = z.object({ message: z.string(), reference: z.string() });
export type VerifyReply = z.infer<typeof verifyReply>;

export const ownerSubscription = z.object({
  id: z.string().optional().describe("Missing, like amount and currency, without a subscription."),
  plan: z.string().describe("`free` whenever there is no access."),
  status: z.enum(["trial", "active", "suspended", "cancelled"]),
  billingInterval: interval,
  currentPeriodEnd: instant.nullable(),
  trialEnd: instant.nullable(),
  cancelAtPeriodEnd: z.boolean(),
  amount: minorAmount.optional(),
  currency: lowerCaseCurrency.optional(),
});
export type OwnerSubscription = z.infer<typeof ownerSubscription>;

export const paymentRecord = z.object({
  _id: z.string(),
  reference: z.string(),
  userId: z.string().nullable().describe("Who paid; for a renewal, the first owner."),
  customerId: z.string().describe("That user's mayaCustomerId, else the organization's id."),
  subscriptionId: z.string().nullable().describe("Null until it has bought time."),
  invoiceId: z.string().nullable().describe("The gateway's id of the payment."),
  paymentIntentId: z.string().nullable().describe("The same."),
  amount: minorAmount,
  currency: lowerCaseCurrency,
  billingPeriodStart: instant.nullable().describe("Null until it has bought time."),
  billingPeriodEnd: instant.nullable(),
  seats: z.int().nullable().describe("Null for a top-up or a one-off payment."),
  pricePerSeat: minorAmount.nullable(),
  interval: interval.nullable(),
  paymentMethod: z.string().nullable(),
  status: z.enum(PAYMENT_STATUSES),
  receiptUrl: z.string().nullable().describe("The invoice as a PDF, once it is paid."),
  failureReason: z.string().nullable(),
  metadata: z.object({
    name: z.string().describe("The organization's."),
    serviceName: z.string().describe("What the payment was for."),
  }),
  createdAt: instant,
});
export type PaymentRecord = z.infer<typeof paymentRecord>;

export const myPayments = z.object({
  stats: z
    .object({
      totalPaid: minorAmount.describe("Less refunds."),
      totalPending: minorAmount,
      totalFailed: minorAmount,
      totalRefunded: minorAmount,
    })
    .describe("Of the whole history, whatever the search and the status asked for."),
  payments: paging.extend({ data: z.array(paymentRecord) }),
});
export type MyPayments = z.infer<typeof myPayments>;
