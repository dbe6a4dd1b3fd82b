import { z } from "zod";
import { CURRENCIES } from "@/lib/pricing/money";
import { dayRange } from "../days";
import {
  currency,
  dataReply,
  fields,
  instant,
  majorAmount,
  oneOf,
  optional,
  yesOrNo,
} from "../fields";
import { paging, pagingFields, text } from "../fields";
import { paymentDetail } from "../history";
import { PAYMENT_STATUSES, paymentView, refundView } from "../payments";
import { anyAmount } from "./amount";
import { searchField } from "./customers";

export const sellerPaymentsQuery = dayRange.safeExtend({
  organizationId: optional(text(100)),
  status: optional(oneOf(PAYMENT_STATUSES)),
  currency: optional(oneOf(CURRENCIES)),
  search: searchField.describe(
    "Whatever finds a customer. What names one payment finds only that.",
  ),
  ...pagingFields,
});
export type SellerPaymentsQuery = z.infer<typeof sellerPaymentsQuery>;

const forSeller = {
  organizationId: z.string(),
  organizationName: z.string(),
  invoiceNumber: z.string().nullable(),
  refundable: majorAmount.describe("What arrived, less refunds that are made or under way."),
  gateway: z.string().nullable(),
  gatewayId: z.string().nullable(),
  gatewaySaid: z.string().nullable().describe("The gateway's own words about a failure."),
  received: z.object({ amount: majorAmount, currency: z.string() }).nullable(),
};

export const sellerPayment = paymentView.extend(forSeller);
export type SellerPayment = z.infer<typeof sellerPayment>;

export const sellerPaymentList = dataReply(z.array(sellerPayment)).extend({ paging });
export type SellerPaymentList = z.infer<typeof sellerPaymentList>;

export const sellerPaymentDetail = paymentDetail.extend(forSeller);
export type SellerPaymentDetail = z.infer<typeof sellerPaymentDetail>;

const dryRun = yesOrNo.describe("Says what would happen, and changes nothing.");

export const refundQuery = fields({ dryRun });

// Strict, because a misspelt `amount` or `dryRun` would otherwise send all of the money.
export const refundRequest = z.strictObject(
  {
    amount: optional(anyAmount).describe("All that is left unless given."),
    reason: optional(text(200)).describe("The gateway and the organization see it."),
    goodwill: yesOrNo.describe("Takes nothing back, even if what it bought has been used."),
    endSubscription: yesOrNo.describe("Paid time that is not refunded goes to credit."),
    manual: yesOrNo.describe("The money was sent another way, so this only records it."),
    sentBy: optional(text(100)).describe("With `manual`: how, such as M-Pesa."),
    dryRun,
  },
  {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `A refund takes no field named ${issue.keys[0]?.slice(0, 50)}. Nothing was sent.`
        : "Send a JSON object.",
  },
);

const refundResult = refundView.extend({
  id: z.string().nullable().describe("Null in a dry run."),
  dryRun: z.boolean(),
  outcomeKnown: z
    .boolean()
    .describe("False when the gateway gave no clear answer. Do not send it again."),
  currency,
  creditTaken: majorAmount,
  timeTaken: majorAmount.describe("What the paid time that was taken back is worth."),
  undidChange: z.boolean(),
  after: z.object({
    plan: z.string(),
    seats: z.int(),
    paidThrough: instant.nullable(),
    creditBalance: majorAmount,
    nextCharge: z
      .object({ dueAt: instant, amountDue: majorAmount, needsAction: z.string().nullable() })
      .nullable(),
  }),
  summary: z.array(z.string()).describe("The same, in sentences."),
});

export const refundReply = dataReply(refundResult).extend({ message: z.string() });
export type RefundReply = z.infer<typeof refundReply>;
