import { z } from "zod";
import { SUBSCRIPTION_STATUSES } from "@/lib/pricing/subscription";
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

const terms = z.object({
  plan,
  planName: z.string(),
  coupon: appliedCoupon.nullable(),
  seats: z.int(),
  billingCycle: cycle,
  amount: majorAmount,
});
export type TermsView = z.infer<typeof terms>;

/** What an organization has. Every subscription event carries it. */
export const subscriptionState = z.object({
  id: z.string().nullable(),
  plan: plan.describe("A plan's key, or `free`."),
  planName: z.string(),
  coupon: appliedCoupon.nullable().describe("The one that discounts the current period."),
  seats: z.int(),
  billingCycle: cycle.nullable(),
  status: z.enum(SUBSCRIPTION_STATUSES),
  hasAccess: z.boolean(),
  amount: majorAmount.describe("The price of one period, after any coupon."),
  currency,
  currentPeriodStart: instant.nullable(),
  currentPeriodEnd: instant.nullable(),
  paidThrough: instant.nullable(),
  trialEnd: instant.nullable(),
  cancelAtPeriodEnd: z.boolean(),
  scheduledChange: terms
    .extend({ effectiveAt: instant, paid: z.boolean().describe("Already paid ahead.") })
    .nullable(),
  creditBalance: majorAmount.describe("Credit that no open payment counts on."),
  onHold: z.boolean().describe("Suspended by the operator."),
});
export type SubscriptionState = z.infer<typeof subscriptionState>;

export const ACTION_CAUSES = [
  "no_method",
  "mobile_money",
  "card_expiring",
  "card_blocked",
  "card_disputed",
  "brought_forward",
  "transfer",
] as const;

const priceOutlook = z.object({
  heldCoupon: appliedCoupon
    .extend({
      plans: z.array(plan).nullable().describe("Null when it covers every plan."),
      billingCycle: cycle.nullable().describe("Null when it covers both."),
      endsAt: instant.nullable().describe("The end of its last period. Null for ever."),
    })
    .nullable(),
  keptPrice: terms
    .pick({ plan: true, seats: true, billingCycle: true, amount: true })
    .nullable()
    .describe("What it was sold at, before any coupon, when that is not today's price."),
  priceChange: z
    .object({
      oldAmount: majorAmount,
      newAmount: majorAmount,
      billingCycle: cycle,
      effectiveAt: instant,
    })
    .nullable()
    .describe("The seller has moved it to another price. Both are before any coupon."),
});
export type PriceOutlook = z.infer<typeof priceOutlook>;

export const subscriptionView = subscriptionState.extend({
  ...priceOutlook.shape,
  nextCharge: terms
    .extend({
      dueAt: instant,
      lines: z.array(line).describe("They add up to amountDue."),
      creditApplied: majorAmount,
      amountDue: majorAmount,
      methodLabel: z.string().nullable(),
      needsAction: z.enum(ACTION_CAUSES).nullable().describe("Why it will not pay itself."),
      failureReason: z.string().nullable().describe("When past due: why the last try failed."),
    })
    .nullable(),
  graceEndsAt: instant.nullable().describe("When past due: when access stops."),
  nextTryAt: instant
    .nullable()
    .describe("Once the renewal is due: the next automatic charge or prompt."),
  endsAt: instant.nullable().describe("When it ends, or ended, if nothing more is done."),
  unusedValue: majorAmount.describe("What would go to credit if other terms were bought now."),
  openPayments: z.array(z.string()).describe("References of unresolved charges and prompts."),
  promptsEnabled: z.boolean(),
  now: instant.describe("The organization's billing time."),
  testClock: instant.nullable(),
});
export type SubscriptionView = z.infer<typeof subscriptionView>;

export const catalogView = z.object({
  currency,
  monthsBilledYearly: z.int(),
  maxSeats: z.int(),
  mpesaCap: majorAmount.nullable().describe("Null where M-Pesa is not offered."),
  plans: z.array(
    z.object({
      id: plan,
      name: z.string(),
      description: z.string(),
      features: z.array(z.string()),
      tiers: z.array(
        z.object({ fromSeats: z.int(), toSeats: z.int().nullable(), pricePerSeat: majorAmount }),
      ),
    }),
  ),
});
export type CatalogView = z.infer<typeof catalogView>;

export const preferencesRequest = fields({
  promptsEnabled: trueOrFalse,
});

const CLOCK_PROBLEM = "Send an instant from 2000 to 2199, such as 2027-04-01T09:00:00+03:00.";

export const testClockRequest = fields({
  now: z
    .union([z.iso.datetime({ offset: true }), z.iso.datetime({ offset: true, precision: -1 })], {
      error: CLOCK_PROBLEM,
    })
    .refine((value) => /^2[01]/.test(value), CLOCK_PROBLEM)
    .transform((value) => new Date(value)),
});
