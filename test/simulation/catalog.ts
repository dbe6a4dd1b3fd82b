import { createCoupon } from "@/lib/billing/catalog/coupons";
import { moveToTodaysPrice } from "@/lib/billing/catalog/move-price";
import { readCatalog, sellerCatalog } from "@/lib/billing/catalog/read";
import { saveCatalog } from "@/lib/billing/catalog/save";
import { COUPONS, surchargeAt, SURCHARGES } from "./checks/prices";
import type { Random } from "./random";
import { SECOND, type World } from "./world";

export async function createCoupons({ bed }: World): Promise<void> {
  for (const [code, coupon] of Object.entries(COUPONS)) {
    await createCoupon(bed.ctx, { code, ...coupon });
  }
}

/** Many are refused: used before, not for these terms, or one too many. */
export const anyCoupon = (random: Random): string =>
  random.fork("coupon").pick(Object.keys(COUPONS)).toLowerCase();

/** Between waves, so that the price of each moment is known. Open payments straddle it. */
export async function maybeEditPrices(world: World, random: Random): Promise<void> {
  if (!random.chance(0.15)) return;
  const { ctx } = world.bed;
  world.bed.advance(SECOND);
  const currency = random.pick(["KES", "KES", "PHP"]);
  const old = surchargeAt(world, currency, world.now);
  const surcharge = random.pick(SURCHARGES[currency].filter((each) => each !== old));
  const catalog = sellerCatalog(await readCatalog(ctx.db, currency));
  const tiers = catalog.tiers.map((tier) => ({
    ...tier,
    rate: tier.rate + (surcharge - old) / 100,
  }));
  await saveCatalog(ctx, currency, { ...catalog, tiers });

  const moves = random.chance(0.5);
  world.seen.priceEdits.push({ currency, surcharge, moves, at: world.now });
  world.tally.add("prices edited");
  if (moves) await moveToTodaysPrice(ctx, currency);
}
