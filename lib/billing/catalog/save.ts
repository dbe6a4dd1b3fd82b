import type { Context } from "@/lib/context";
import type { CatalogRequest } from "@/lib/contract/catalog";
import type { Transaction } from "@/lib/platform/db/client";
import { invalidField, Refusal } from "@/lib/platform/errors";
import type { Plan, PriceBook } from "@/lib/pricing/catalog";
import {
  type Currency,
  formatMoney,
  type Minor,
  minimumCharge,
  roundingStep,
  toMinor,
} from "@/lib/pricing/money";
import { type Blurbs, type Catalog, readCatalog, versionOf } from "./read";

export function wholeAmount(major: number, currency: Currency, field: string): Minor {
  const amount = toMinor(major);
  if (amount % roundingStep(currency) === 0) return amount;
  throw invalidField(field, "Use whole shillings, since M-Pesa moves no cents.");
}

function priceBookFrom(currency: Currency, request: CatalogRequest): PriceBook {
  const plans = request.plans.map(({ plan, name, markup, forSale = true }, index) => {
    const earlier = request.plans.slice(0, index);
    if (plan === "free")
      throw invalidField(`plans.${index}.plan`, "“free” means having no plan. Choose another key.");
    if (earlier.some((other) => other.plan === plan))
      throw invalidField(`plans.${index}.plan`, "Two plans have this key.");
    if (earlier.some((other) => other.name.toLowerCase() === name.toLowerCase())) {
      throw invalidField(`plans.${index}.name`, "Two plans have this name.");
    }
    return { plan, name, markup: wholeAmount(markup, currency, `plans.${index}.markup`), forSale };
  });
  if (!plans.some(({ forSale }) => forSale))
    throw invalidField("plans", "Keep at least one plan for sale.");

  const lowestMarkup = Math.min(...plans.map(({ markup }) => markup));
  const tiers = request.tiers.map(({ fromSeats, rate: major }, index) => {
    const previous = request.tiers[index - 1]?.fromSeats;
    if (previous === undefined ? fromSeats !== 1 : fromSeats <= previous) {
      const problem = previous
        ? `Start above the tier before, which starts at ${previous}.`
        : "The first tier starts at 1 seat.";
      throw invalidField(`tiers.${index}.fromSeats`, problem);
    }
    const rate = wholeAmount(major, currency, `tiers.${index}.rate`);
    if ((rate + lowestMarkup) * fromSeats < minimumCharge(currency)) {
      const least = formatMoney(minimumCharge(currency), currency);
      throw invalidField(
        `tiers.${index}.rate`,
        `A month must cost at least ${least}, the smallest charge.`,
      );
    }
    return { fromSeats, rate };
  });
  return { tiers, plans, monthsBilledYearly: request.monthsBilledYearly };
}

async function wasSold(tx: Transaction, currency: Currency, plan: Plan): Promise<boolean> {
  const [row] = await tx.$queryRaw<{ sold: boolean }[]>`
    SELECT EXISTS (SELECT FROM payments WHERE plan = ${plan} AND currency = ${currency}::"Currency")
      OR EXISTS (
        SELECT FROM subscriptions s JOIN organizations o ON o.id = s.organization_id
          JOIN periods p ON p.subscription_id = s.id
        WHERE o.currency = ${currency}::"Currency" AND ${plan} IN (p.plan, s.scheduled_plan)) AS sold`;
  return row?.sold ?? false;
}

async function keepSoldPlans(
  tx: Transaction,
  currency: Currency,
  before: PriceBook,
  after: PriceBook,
): Promise<void> {
  for (const { plan, name } of before.plans) {
    if (after.plans.some((kept) => kept.plan === plan) || !(await wasSold(tx, currency, plan)))
      continue;
    throw invalidField(
      "plans",
      `${name} (${plan}) has been sold, so it must stay. Take it off sale instead.`,
    );
  }
}

/** Every process prices by it from its next request. Subscribers keep the price that they were sold at. */
export async function saveCatalog(
  { db }: Context,
  currency: Currency,
  request: CatalogRequest,
): Promise<Catalog> {
  const book = priceBookFrom(currency, request);
  const blurbs: Blurbs = request.plans.map(({ plan, description = "", features = [] }) => ({
    plan,
    description,
    features,
  }));
  const data = { prices: { ...book }, blurbs };
  return db.$transaction(async (tx) => {
    // Not a row lock, since a catalog has no row until it is first saved.
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`catalog:${currency}`}, 0))`;
    const before = await readCatalog(tx, currency);
    await tx.catalog.upsert({ where: { currency }, create: { currency, ...data }, update: data });
    const after = await readCatalog(tx, currency);
    // A save that changes nothing, such as a repeat after a lost reply, overwrites nobody's work.
    const current = versionOf(before);
    if (request.version && request.version !== current && versionOf(after) !== current) {
      throw new Refusal(
        "catalog_changed",
        "Someone else has saved the catalog since you opened it. Open it again, and redo your changes.",
      );
    }
    await keepSoldPlans(tx, currency, before, after);
    return after;
  });
}
