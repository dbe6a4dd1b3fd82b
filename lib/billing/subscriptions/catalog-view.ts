import { type Context, findGateway } from "@/lib/context";
import type { CatalogView } from "@/lib/contract/subscription";
import { CATALOG, MAX_SEATS, MONTHS_BILLED, planName, seatRate } from "@/lib/pricing/catalog";
import { type Currency, toMajor } from "@/lib/pricing/money";

export function catalogView(ctx: Context, currency: Currency): CatalogView {
  const { plans, tiers } = CATALOG[currency];
  return {
    currency,
    monthsBilledYearly: MONTHS_BILLED.yearly,
    maxSeats: MAX_SEATS,
    mpesaCap: findGateway(ctx, currency)?.sendPrompt ? toMajor(ctx.settings.mpesaCap) : null,
    plans: plans.map(({ plan }) => ({
      id: plan,
      name: planName(plan),
      tiers: tiers.map(({ fromSeats }, index) => {
        const next = tiers[index + 1];
        return {
          fromSeats,
          toSeats: next ? next.fromSeats - 1 : null,
          pricePerSeat: toMajor(seatRate(currency, plan, fromSeats)),
        };
      }),
    })),
  };
}
