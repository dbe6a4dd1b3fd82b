import { z } from "zod";
import { CURRENCIES } from "@/lib/pricing/money";
import { SUBSCRIPTION_STATUSES } from "@/lib/pricing/subscription";
import { currency, fields, majorAmount, oneOf, optional, tidy } from "../fields";

const MONTH_PROBLEM = "Send a month as YYYY-MM, such as 2027-04.";

const monthField = optional(
  z.preprocess(
    (value) => (typeof value === "string" ? tidy(value).replace(/-(\d)$/, "-0$1") : value),
    z.string({ error: MONTH_PROBLEM }).regex(/^2\d{3}-(0[1-9]|1[0-2])$/, { error: MONTH_PROBLEM }),
  ),
);

export const currencyField = optional(oneOf(CURRENCIES)).describe("KES unless given.");

export const overviewQuery = fields({ currency: currencyField });

export const monthsQuery = fields({
  currency: currencyField,
  from: monthField.describe("The first month, as YYYY-MM. Unless given, twelve months are shown."),
  to: monthField.describe("The last month, which is included. This month unless given."),
}).refine(({ from, to }) => !from || !to || from <= to, {
  path: ["to"],
  error: "The last month is before the first. Swap them.",
});
export type MonthsQuery = z.infer<typeof monthsQuery>;

export const month = z.string().describe("YYYY-MM, in the currency's time zone.");

const revenueMonth = z.object({
  month,
  start: majorAmount,
  new: majorAmount,
  expansion: majorAmount,
  reactivation: majorAmount,
  contraction: majorAmount,
  churn: majorAmount,
  end: majorAmount.describe("For a month that is not over, the figure now."),
});
export type RevenueMonth = z.infer<typeof revenueMonth>;

export const revenueReport = z.object({
  currency,
  includesVat: z.literal(true),
  months: z.array(revenueMonth),
});
export type RevenueReport = z.infer<typeof revenueReport>;

export const CUSTOMER_STATES = [...SUBSCRIPTION_STATUSES, "never_subscribed"] as const;
export type CustomerState = (typeof CUSTOMER_STATES)[number];

const renewals = z.object({ count: z.int(), amount: majorAmount });

export const overviewReport = revenueReport.extend({
  recurring: z.object({
    monthly: majorAmount,
    yearly: majorAmount,
    ending: majorAmount.describe("The part of `monthly` that is cancelled for its period's end."),
  }),
  organizations: z.record(z.enum(CUSTOMER_STATES), z.int()),
  days: z.int().describe("How far back `collected` and `recovery` look."),
  collected: z
    .array(z.object({ method: z.string(), count: z.int(), amount: majorAmount }))
    .describe("Before refunds and fees, the largest first."),
  recovery: z
    .object({ recovered: renewals, open: renewals, lost: renewals })
    .describe("Renewals with a failed try: paid since, still in grace, or suspended or ended."),
  chores: z
    .array(z.object({ kind: z.string(), label: z.string(), count: z.int(), path: z.string() }))
    .describe("What needs a person, with the console's page for it."),
});
export type OverviewReport = z.infer<typeof overviewReport>;
