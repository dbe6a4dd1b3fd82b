import { readCustomer } from "@/lib/billing/books/load";
import { couponRefused } from "@/lib/billing/subscriptions/coupon";
import type { Caller, Context } from "@/lib/context";
import { limitGuesses } from "@/lib/identity/limits";
import type { Coupon } from "@/lib/pricing/catalog";
import { readCode } from "@/lib/pricing/coupon";
import { countRedemptions, ruleOf } from "./coupons";

/** The coupon behind a typed code, if this organization may redeem it now. Call it outside any transaction. */
export async function findCoupon(
  ctx: Context,
  { actor, organizationId }: Caller,
  typed: string | undefined,
): Promise<Coupon | undefined> {
  if (typed === undefined) return undefined;
  const code = readCode(typed);
  const guesser = actor.type === "user" ? actor.id : organizationId;
  const stored = await limitGuesses(ctx, "coupons", guesser, () =>
    ctx.db.coupon.findUnique({ where: { code } }),
  );
  if (!stored) throw couponRefused("There is no coupon with this code. Check its spelling.");

  const { customer, now } = await readCustomer(ctx, organizationId);
  const { currency, expiresAt, withdrawnAt, maxRedemptions } = stored;
  if (customer.usedCoupons.includes(code)) {
    throw couponRefused("You have already used this coupon. While it lasts, it applies by itself.");
  }
  if (withdrawnAt || (expiresAt && expiresAt < now))
    throw couponRefused("This coupon has expired.");
  if (currency && currency !== customer.currency)
    throw couponRefused(`This coupon is for bills in ${currency}.`);
  if (maxRedemptions && (await countRedemptions(ctx.db, code)) >= maxRedemptions) {
    throw couponRefused("This coupon has been used up.");
  }
  return ruleOf(stored, customer.currency);
}
