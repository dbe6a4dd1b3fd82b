import { createCoupon } from "@/lib/billing/catalog/coupons";
import { readCatalog, sellerCatalog } from "@/lib/billing/catalog/read";
import { saveCatalog } from "@/lib/billing/catalog/save";
import type { Context } from "@/lib/context";
import { couponRequest } from "@/lib/contract/catalog";
import { CURRENCIES } from "@/lib/pricing/money";
import { COUPON } from "./customers";

const BLURBS: Record<string, [audience: string, ...features: string[]]> = {
  core: ["a small team", "10 GB a mailbox", "support by email"],
  growth: ["a growing firm", "50 GB a mailbox", "shared calendars"],
  scale: ["a large company", "200 GB a mailbox", "a seven-year archive"],
  pro: ["a team of any size", "50 GB a mailbox", "shared calendars"],
};

/** Leaves alone what the seller has already set. */
export async function describePlans(ctx: Context): Promise<void> {
  for (const currency of CURRENCIES) {
    if (await ctx.db.catalog.count({ where: { currency } })) continue;
    const catalog = sellerCatalog(await readCatalog(ctx.db, currency));
    const plans = catalog.plans.map((plan) => {
      const [audience, ...features] = BLURBS[plan.plan] ?? ["anyone"];
      const description = `Demo text: mail for ${audience}.`;
      return { ...plan, description, features: features.map((feature) => `Demo: ${feature}`) };
    });
    await saveCatalog(ctx, currency, { ...catalog, plans });
  }
  if (await ctx.db.coupon.count({ where: { code: COUPON } })) return;
  await createCoupon(ctx, couponRequest.parse({ code: COUPON, percentOff: 25, periods: 3 }));
}
