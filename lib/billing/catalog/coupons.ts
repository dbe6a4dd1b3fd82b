import type { Context } from "@/lib/context";
import type { CouponRequest, CouponView } from "@/lib/contract/catalog";
import { iso } from "@/lib/contract/format";
import type { Transaction } from "@/lib/platform/db/client";
import type { Coupon as StoredCoupon } from "@/lib/platform/db/generated/client";
import { invalidField, Refusal } from "@/lib/platform/errors";
import type { Coupon } from "@/lib/pricing/catalog";
import { describeCoupon, readCode } from "@/lib/pricing/coupon";
import { CURRENCIES, type Currency, toMajor } from "@/lib/pricing/money";
import { readCatalog, requirePlans } from "./read";
import { wholeAmount } from "./save";

export const ruleOf = (stored: StoredCoupon, currency: Currency): Coupon => ({
  code: stored.code,
  currency,
  ...(stored.percentOff !== null && { percentOff: stored.percentOff }),
  ...(stored.amountOff !== null && { amountOff: Number(stored.amountOff) }),
  ...(stored.periods !== null && { periods: stored.periods }),
  ...(stored.cycle !== null && { cycle: stored.cycle }),
  ...(stored.plans.length > 0 && { plans: stored.plans }),
});

export const countRedemptions = (db: Transaction, code: string): Promise<number> =>
  db.organization.count({ where: { usedCoupons: { has: code } } });

function couponView(stored: StoredCoupon, redemptions: number): CouponView {
  const { code, percentOff, amountOff, currency, periods, plans, maxRedemptions } = stored;
  return {
    code,
    description: describeCoupon(ruleOf(stored, currency ?? "KES")),
    percentOff,
    amountOff: amountOff === null ? null : toMajor(amountOff),
    currency,
    periods,
    billingCycle: stored.cycle,
    plans: plans.length > 0 ? plans : null,
    maxRedemptions,
    redemptions,
    expiresAt: iso(stored.expiresAt),
    withdrawnAt: iso(stored.withdrawnAt),
    createdAt: stored.createdAt.toISOString(),
  };
}

/** Newest first. */
export async function listCoupons({ db }: Context): Promise<CouponView[]> {
  const counts = await db.$queryRaw<{ code: string; count: number }[]>`
    SELECT unnest(used_coupons) AS code, count(*)::int FROM organizations GROUP BY 1`;
  const used = new Map(counts.map(({ code, count }) => [code, count]));
  const coupons = await db.coupon.findMany({ orderBy: [{ createdAt: "desc" }, { code: "asc" }] });
  return coupons.map((stored) => couponView(stored, used.get(stored.code) ?? 0));
}

export async function createCoupon(ctx: Context, request: CouponRequest): Promise<CouponView> {
  const { code, percentOff, amountOff, currency, periods, billingCycle, plans, maxRedemptions } =
    request;
  if ((percentOff === undefined) === (amountOff === undefined)) {
    throw invalidField("percentOff", "Send either percentOff or amountOff.");
  }
  if (amountOff && !currency) throw invalidField("currency", "An amount off needs its currency.");
  const catalogs = (currency ? [currency] : CURRENCIES).map((each) => readCatalog(ctx.db, each));
  requirePlans(await Promise.all(catalogs), plans ?? [], "plans");
  const [created] = await ctx.db.coupon.createManyAndReturn({
    skipDuplicates: true,
    data: {
      code,
      percentOff,
      amountOff: amountOff && currency && wholeAmount(amountOff, currency, "amountOff"),
      currency,
      periods,
      // Three periods, or 500 off, would be worth far more or less on the other cycle.
      cycle: billingCycle ?? (periods || amountOff ? "monthly" : null),
      plans: plans ?? [],
      maxRedemptions,
      expiresAt: request.expiresAt,
      createdAt: ctx.now(),
    },
  });
  if (created) return couponView(created, 0);
  throw new Refusal("coupon_exists", `There is already a coupon ${code}. Choose another code.`);
}

/** Nobody else can redeem it. Those who hold it keep it. */
export async function withdrawCoupon({ db, now }: Context, typed: string): Promise<CouponView> {
  const code = readCode(typed);
  await db.coupon.updateMany({ where: { code, withdrawnAt: null }, data: { withdrawnAt: now() } });
  const stored = await db.coupon.findUnique({ where: { code } });
  if (!stored) throw new Refusal("not_found", `There is no coupon ${code}.`);
  return couponView(stored, await countRedemptions(db, code));
}
