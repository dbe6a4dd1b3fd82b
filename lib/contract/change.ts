import { z } from "zod";
import { CYCLES, type Terms } from "@/lib/pricing/catalog";
import { currency, fields, instant, line, majorAmount, messageReply } from "./fields";
import { oneOf, optional, planField, seatsField, text, typedNumber } from "./fields";

export interface ChangeTarget {
  terms: Terms;
  when?: "now" | "period_end";
}

export const previewQuery = fields({
  newPlan: planField,
  newSeats: seatsField,
  newCycle: oneOf(CYCLES),
  when: optional(oneOf(["now", "period_end"])).describe("`period_end` schedules it, at no charge."),
});

export const changeTarget = (given: z.infer<typeof previewQuery>): ChangeTarget => ({
  terms: { plan: given.newPlan, seats: given.newSeats, cycle: given.newCycle },
  when: given.when,
});

const error = "Send the amount due that the quote or preview gave.";

export const expectedAmountField = z.preprocess(
  typedNumber,
  z.number({ error }).min(0, { error }).max(1e12, { error }),
);

export const upgradeRequest = previewQuery.extend({
  paymentMethodId: optional(text(100)).describe("A saved card. Needed when an amount is due."),
  expectedAmount: optional(expectedAmountField).describe(
    "The change is refused if more than this is due.",
  ),
});
export type UpgradeRequest = z.infer<typeof upgradeRequest>;

export const changePreview = z.object({
  amountDueToday: majorAmount,
  unusedCredit: majorAmount,
  newCharge: majorAmount,
  creditApplied: majorAmount,
  creditIssued: majorAmount,
  carriedForward: majorAmount.describe("Too small to charge; added to the next renewal."),
  currency,
  daysLeft: z.int(),
  daysInPeriod: z.int(),
  startsNewPeriod: z.boolean(),
  effectiveAt: instant,
  nextBillingDate: instant,
  nextAmount: majorAmount.describe("The price of one period on the new terms."),
  cancelAtPeriodEnd: z.boolean(),
  replacesScheduledChange: z.boolean(),
  lines: z.array(line).describe("They add up to amountDueToday."),
});
export type ChangePreview = z.infer<typeof changePreview>;

export const upgradeReply = messageReply.extend({
  reference: z.string().optional().describe("Present when something was paid."),
  amountCharged: majorAmount.optional(),
  replacedScheduledChange: z.boolean().optional(),
});
export type UpgradeReply = z.infer<typeof upgradeReply>;
