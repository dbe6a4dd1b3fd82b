import { z } from "zod";
import { CYCLES, type Terms } from "@/lib/pricing/catalog";
import { type ChangeTarget, expectedAmountField } from "./change";
import {
  appliedCoupon,
  currency,
  cycle,
  fields,
  instant,
  line,
  majorAmount,
  plan,
  trueOrFalse,
} from "./fields";
import { oneOf, optional, planField, returnUrlField, seatsField, text } from "./fields";
import { type PayWith, phoneField, readPayWith, refuseField, replacesField } from "./pay";
import { paymentView } from "./payments";
import { payToView } from "./transfers";

const BILL_KINDS = ["purchase", "change", "renewal"] as const;

export type BillRequest = { coupon?: string } & (
  { for: "renewal" } | { for: "purchase"; terms: Terms } | ({ for: "change" } & ChangeTarget)
);

const billFields = {
  for: oneOf(BILL_KINDS),
  plan: optional(planField).describe("For a purchase or a change."),
  seats: optional(seatsField).describe("For a purchase or a change."),
  billingCycle: optional(oneOf(CYCLES)).describe("For a purchase or a change."),
  coupon: optional(text(100)).describe(
    "A code to redeem. A coupon that is already held applies by itself.",
  ),
  when: optional(oneOf(["now", "period_end"])).describe(
    "For a change: `period_end` schedules it, at no charge.",
  ),
};
type BillFields = z.infer<z.ZodObject<typeof billFields>>;

function readBill(given: BillFields, check: z.RefinementCtx): BillRequest {
  const { plan, seats, billingCycle: cycle, when, coupon } = given;
  if (given.for === "renewal") return { for: "renewal", coupon };
  if (!plan) return refuseField(check, "plan", `Name the plan for this ${given.for}.`);
  if (!seats) return refuseField(check, "seats", "Send the number of seats.");
  if (!cycle) return refuseField(check, "billingCycle", `Send one of: ${CYCLES.join(", ")}.`);
  const terms = { plan, seats, cycle };
  if (given.for === "change") return { for: "change", terms, when, coupon };
  if (when === "period_end") return refuseField(check, "when", "Only a change can be scheduled.");
  return { for: "purchase", terms, coupon };
}

export const quoteQuery: z.ZodType<BillRequest> = fields(billFields).transform(readBill);

export const quoteView = z.object({
  billId: z.string().describe("The same for every try at this bill."),
  for: z.enum(BILL_KINDS),
  summary: z.string().describe("For people: “3 more seats for 17 days”."),
  plan,
  planName: z.string(),
  seats: z.int(),
  billingCycle: cycle,
  currency,
  amountDue: majorAmount,
  creditApplied: majorAmount,
  discount: majorAmount,
  coupon: appliedCoupon.nullable(),
  endsCoupon: z
    .string()
    .nullable()
    .describe("The code of a held coupon that these terms would end."),
  creditIssued: majorAmount.describe("Unused time that becomes credit."),
  lines: z.array(line).describe("They add up to amountDue."),
  periodStart: instant.describe("When what it buys begins, if it is paid now."),
  periodEnd: instant.describe("The next billing date afterwards."),
  nextAmount: majorAmount.describe("The price of the renewal on that date, before any credit."),
});
export type QuoteView = z.infer<typeof quoteView>;

/** How a bill is to be paid. */
export interface CheckoutOptions {
  /** Not needed when nothing is due. */
  payWith?: PayWith;
  expectedAmount?: number;
  billId?: string;
  replaces?: string;
  makeDefault?: boolean;
  returnUrl?: string;
}

export type CheckoutRequest = CheckoutOptions & { bill: BillRequest };

const tryFields = {
  phone: optional(phoneField).describe("For `mobile_money`: a Safaricom number."),
  expectedAmount: optional(expectedAmountField).describe(
    "The quote's amountDue. The checkout is refused if more than this is due.",
  ),
  replaces: replacesField,
};

export const checkoutRequest: z.ZodType<CheckoutRequest> = fields({
  ...billFields,
  method: optional(oneOf(["card", "mobile_money", "saved_method", "credit", "transfer"])).describe(
    "Not needed when nothing is due. For PHP, `card` is Maya's page. `transfer` places an order that Paybill or bank money pays.",
  ),
  paymentMethodId: optional(text(100)).describe("For `saved_method`."),
  ...tryFields,
  billId: optional(text(200)).describe(
    "The quote's. The checkout is refused if that bill has been paid or changed since.",
  ),
  makeDefault: optional(trueOrFalse).describe(
    "Whether renewals go to this method once it has paid. Left out, a change leaves the default " +
      "alone, and a purchase or renewal moves it unless one was chosen.",
  ),
  returnUrl: returnUrlField,
}).transform(
  ({ method, expectedAmount, billId, replaces, makeDefault, returnUrl, ...rest }, check) => ({
    bill: readBill(rest, check),
    payWith: method && readPayWith({ ...rest, method }, check),
    expectedAmount,
    billId,
    replaces,
    makeDefault,
    returnUrl,
  }),
);

export const checkoutReply = z.object({
  success: z.literal(true),
  reference: z.string().optional().describe("Missing only for a change that cost nothing."),
  checkoutUrl: z.string().optional().describe("For `card`: send the payer here."),
  message: z.string().optional().describe("For every other method."),
  payTo: payToView.optional().describe("For `transfer`: where to send the money."),
  proFormaUrl: z.string().optional().describe("For `transfer`: the pro forma invoice, as a PDF."),
});
export type CheckoutReply = z.infer<typeof checkoutReply>;

export type NewMethodRequest = {
  payWith: Extract<PayWith, { phone: string }> | { method: "card" };
  makeDefault?: boolean;
  replaces?: string;
  returnUrl?: string;
};

export const newMethodRequest: z.ZodType<NewMethodRequest> = fields({
  method: oneOf(["card", "mobile_money"]),
  phone: tryFields.phone,
  makeDefault: optional(trueOrFalse).describe("Renewals go to it once it is saved."),
  replaces: optional(text(100)).describe(
    "A saved method's id. It is removed once the new one is saved, which takes over its renewals.",
  ),
  returnUrl: returnUrlField,
}).transform(({ method, phone, ...options }, check) => ({
  payWith: readPayWith({ method, phone }, check) as NewMethodRequest["payWith"],
  ...options,
}));

export const payLinkView = z.object({ url: z.string(), expiresAt: instant });
export type PayLinkView = z.infer<typeof payLinkView>;

export const linkQuoteView = quoteView.omit({ billId: true }).extend({
  seller: z.string(),
  organization: z.string().describe("Its name."),
  dueAt: instant,
  expiresAt: instant,
  mpesaCap: majorAmount.nullable().describe("Null where M-Pesa is not offered."),
  payTo: payToView.nullable().describe("Null where transfers are not taken."),
  paymentUnderWay: z.boolean().describe("A charge or prompt for this bill is open already."),
});
export type LinkQuoteView = z.infer<typeof linkQuoteView>;

export const linkCheckoutRequest: z.ZodType<CheckoutOptions> = fields({
  method: optional(oneOf(["card", "mobile_money", "transfer"])).describe(
    "Not needed when nothing is due.",
  ),
  ...tryFields,
}).transform(({ method, phone, ...options }, check) => ({
  payWith: method && readPayWith({ method, phone }, check),
  ...options,
}));

export const linkPaymentView = paymentView.pick({
  reference: true,
  status: true,
  amount: true,
  currency: true,
  description: true,
  appliedTo: true,
  flow: true,
  periodEnd: true,
  failureCode: true,
  failureReason: true,
  checkoutUrl: true,
  promptExpiresAt: true,
  receiptNumber: true,
});
export type LinkPaymentView = z.infer<typeof linkPaymentView>;
