import { z } from "zod";
import { CYCLES, MAX_PLANS, MAX_SEATS, MAX_TIERS } from "@/lib/pricing/catalog";
import { readCode } from "@/lib/pricing/coupon";
import { CURRENCIES, formatCount } from "@/lib/pricing/money";
import {
  currency,
  cycle,
  dataReply,
  fields,
  instant,
  majorAmount,
  nameField,
  oneOf,
  optional,
  trueOrFalse,
} from "./fields";
import { plan, planField, planKey, text, typedNumber, wholeNumber } from "./fields";

function decimal(min: number, max: number): z.ZodType<number> {
  const error = `Send a number from ${min} to ${formatCount(max)}, with two decimals at most.`;
  const number = z.number({ error }).min(min, { error }).max(max, { error });
  return z.preprocess(
    typedNumber,
    number.refine((value) => Number(value.toFixed(2)) === value, error),
  );
}

const list = <T>(item: z.ZodType<T>, min: number, max: number): z.ZodType<T[]> => {
  const error = `Send a list of ${min} to ${max}.`;
  return z.array(item, { error }).min(min, { error }).max(max, { error });
};

const KEY_PROBLEM = "Use up to 32 letters, digits, hyphens or underscores, starting with a letter.";

export const catalogRequest = fields({
  tiers: list(
    fields({
      fromSeats: wholeNumber(1, MAX_SEATS),
      rate: decimal(0, 1_000_000).describe("A seat, a month."),
    }),
    1,
    MAX_TIERS,
  ),
  plans: list(
    fields({
      plan: planKey(KEY_PROBLEM).describe("Its key, which never changes."),
      name: nameField(40),
      markup: decimal(0, 1_000_000).describe("Added to each tier's rate."),
      description: optional(text(300)),
      features: optional(list(text(120), 0, 20)),
      forSale: optional(trueOrFalse).describe("True unless given."),
    }),
    1,
    MAX_PLANS,
  ),
  monthsBilledYearly: wholeNumber(1, 12),
  version: optional(text(100)).describe(
    "The one that GET gave. The save is refused if the catalog has changed since.",
  ),
});
export type CatalogRequest = z.infer<typeof catalogRequest>;

const sellerCatalog = z.object({
  tiers: z.array(z.object({ fromSeats: z.int(), rate: majorAmount })),
  plans: z.array(
    z.object({
      plan,
      name: z.string(),
      markup: majorAmount,
      description: z.string(),
      features: z.array(z.string()),
      forSale: z.boolean(),
    }),
  ),
  monthsBilledYearly: z.int(),
});
export type SellerCatalog = z.infer<typeof sellerCatalog>;

export const catalogReply = dataReply(sellerCatalog).extend({
  version: z.string().describe("Changes whenever the catalog does."),
});
export type CatalogReply = z.infer<typeof catalogReply>;

export const priceMoveRequest = fields({
  plan: optional(planField).describe("Only this plan's subscribers."),
  dryRun: optional(trueOrFalse).describe("Only count them."),
});

export const priceMoveView = z.object({
  subscribers: z.int().describe("Those who are neither on today's price nor already moving to it."),
  dryRun: z.boolean(),
});
export type PriceMoveView = z.infer<typeof priceMoveView>;

const CODE_PROBLEM = "Use 3 to 40 letters, digits, hyphens or underscores.";
const EXPIRY_PROBLEM = "Send an instant, such as 2027-06-30T23:59:59+03:00.";

/** As databases print one: a space before the time, and no colon in the offset. */
const typedInstant = (value: unknown): unknown =>
  typeof value === "string"
    ? value
        .trim()
        .replace(" ", "T")
        .replace(/([+-]\d\d)(\d\d)$/, "$1:$2")
    : value;

export const couponRequest = fields({
  code: z
    .string({ error: CODE_PROBLEM })
    .transform(readCode)
    .pipe(z.string().regex(/^[A-Z0-9_-]{3,40}$/, CODE_PROBLEM)),
  percentOff: optional(decimal(0.01, 100)),
  amountOff: optional(decimal(0.01, 100_000_000)).describe("Off each period. It needs `currency`."),
  currency: optional(oneOf(CURRENCIES)),
  periods: optional(wholeNumber(1, 1000)).describe("For ever unless given."),
  billingCycle: optional(oneOf(CYCLES)).describe(
    "Monthly unless given, for a coupon with `periods` or `amountOff`.",
  ),
  plans: optional(list(planField, 1, MAX_PLANS)),
  maxRedemptions: optional(wholeNumber(1, 100_000_000)),
  expiresAt: optional(
    z.preprocess(typedInstant, z.iso.datetime({ offset: true, error: EXPIRY_PROBLEM })),
  ).describe("The last moment to redeem it."),
});
export type CouponRequest = z.infer<typeof couponRequest>;

export const couponView = z.object({
  code: z.string(),
  description: z.string(),
  percentOff: z.number().nullable(),
  amountOff: majorAmount.nullable(),
  currency: currency.nullable(),
  periods: z.int().nullable(),
  billingCycle: cycle.nullable(),
  plans: z.array(plan).nullable(),
  maxRedemptions: z.int().nullable(),
  redemptions: z.int(),
  expiresAt: instant.nullable(),
  withdrawnAt: instant.nullable().describe("Those who hold it keep it."),
  createdAt: instant,
});
export type CouponView = z.infer<typeof couponView>;
