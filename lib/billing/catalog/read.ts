import { type Context, findGateway } from "@/lib/context";
import type { CatalogReply, SellerCatalog } from "@/lib/contract/catalog";
import { withData } from "@/lib/contract/fields";
import type { CatalogView } from "@/lib/contract/subscription";
import type { Transaction } from "@/lib/platform/db/client";
import { invalidField } from "@/lib/platform/errors";
import { sha256 } from "@/lib/platform/secrets";
import {
  DEFAULT_PRICES,
  MAX_SEATS,
  type Plan,
  plansOffered,
  type PriceBook,
  seatRate,
} from "@/lib/pricing/catalog";
import { type Currency, toMajor } from "@/lib/pricing/money";

/** Kept apart from the prices, which every request loads. */
export type Blurbs = { plan: Plan; description: string; features: string[] }[];

export interface Catalog extends PriceBook {
  plans: (PriceBook["plans"][number] & Blurbs[number])[];
}

export async function readCatalog(db: Transaction, currency: Currency): Promise<Catalog> {
  const stored = await db.catalog.findUnique({ where: { currency } });
  const prices = (stored?.prices as PriceBook | undefined) ?? DEFAULT_PRICES[currency];
  const blurbs = (stored?.blurbs ?? []) as Blurbs;
  const plans = prices.plans.map((entry) => ({
    description: "",
    features: [],
    ...blurbs.find(({ plan }) => plan === entry.plan),
    ...entry,
  }));
  return { ...prices, plans };
}

/** `field` is where the request named them. */
export function requirePlans(catalogs: PriceBook[], named: Plan[], field: string): void {
  const known = catalogs.flatMap(({ plans }) => plans.map(({ plan }) => plan));
  const unknown = named.find((plan) => !known.includes(plan));
  if (!unknown) return;
  throw invalidField(field, `There is no plan ${unknown}. Choose from ${known.join(", ")}.`);
}

export const sellerCatalog = ({ tiers, plans, monthsBilledYearly }: Catalog): SellerCatalog => ({
  tiers: tiers.map(({ fromSeats, rate }) => ({ fromSeats, rate: toMajor(rate) })),
  plans: plans.map((plan) => ({ ...plan, markup: toMajor(plan.markup) })),
  monthsBilledYearly,
});

/** Built field by field, since Postgres keeps the keys of stored JSON in an order of its own. */
export function versionOf({ tiers, plans, monthsBilledYearly }: Catalog): string {
  const content = [
    tiers.map(({ fromSeats, rate }) => [fromSeats, rate]),
    plans.map((each) => [
      each.plan,
      each.name,
      each.markup,
      each.forSale,
      each.description,
      each.features,
    ]),
    monthsBilledYearly,
  ];
  return sha256(JSON.stringify(content)).slice(0, 16);
}

export const catalogReply = (catalog: Catalog): CatalogReply => ({
  ...withData(sellerCatalog(catalog)),
  version: versionOf(catalog),
});

/** In major units; null where M-Pesa is not offered. */
export const mpesaCapIn = (ctx: Context, currency: Currency): number | null =>
  findGateway(ctx, currency)?.sendPrompt ? toMajor(ctx.settings.mpesaCap) : null;

/** What a payer may choose from. `own` is the plan that they have. */
export function catalogView(
  ctx: Context,
  currency: Currency,
  catalog: Catalog,
  own?: Plan,
): CatalogView {
  const { tiers, monthsBilledYearly } = catalog;
  return {
    currency,
    monthsBilledYearly,
    maxSeats: MAX_SEATS,
    mpesaCap: mpesaCapIn(ctx, currency),
    plans: plansOffered(catalog, own).map(({ plan, name, description, features }) => ({
      id: plan,
      name,
      description,
      features,
      tiers: tiers.map(({ fromSeats }, index) => {
        const next = tiers[index + 1];
        return {
          fromSeats,
          toSeats: next ? next.fromSeats - 1 : null,
          pricePerSeat: toMajor(seatRate(catalog, plan, fromSeats)),
        };
      }),
    })),
  };
}
