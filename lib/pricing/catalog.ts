import { type Currency, countOf, type Minor } from "./money";

export const PLANS = ["core", "growth", "scale", "pro"] as const;
export const CYCLES = ["monthly", "yearly"] as const;
export type Plan = (typeof PLANS)[number];
export type Cycle = (typeof CYCLES)[number];

export const MAX_SEATS = 1_000_000;
export const MONTHS_BILLED: Record<Cycle, number> = { monthly: 1, yearly: 10 };

export interface Terms {
  plan: Plan;
  seats: number;
  cycle: Cycle;
}

/** Terms with the price of one period, as sold. */
export interface PricedTerms extends Terms {
  price: Minor;
}

export interface PriceBook {
  /** By rising seat count. One tier's monthly rate applies to all seats. */
  tiers: { fromSeats: number; rate: Minor }[];
  plans: { plan: Plan; markup: Minor }[];
}

export const CATALOG: Record<Currency, PriceBook> = {
  KES: {
    tiers: [
      { fromSeats: 1, rate: 100_00 },
      { fromSeats: 51, rate: 80_00 },
      { fromSeats: 501, rate: 60_00 },
      { fromSeats: 5001, rate: 40_00 },
    ],
    plans: [
      { plan: "core", markup: 0 },
      { plan: "growth", markup: 50_00 },
      { plan: "scale", markup: 120_00 },
    ],
  },
  PHP: { tiers: [{ fromSeats: 1, rate: 9_99 }], plans: [{ plan: "pro", markup: 0 }] },
};

export const plansOf = (currency: Currency): Plan[] =>
  CATALOG[currency].plans.map(({ plan }) => plan);

export const planName = (plan: Plan | "free"): string =>
  plan.charAt(0).toUpperCase() + plan.slice(1);

/** The price of one seat for one month. */
export function seatRate(currency: Currency, plan: Plan, seats: number): Minor {
  const { tiers, plans } = CATALOG[currency];
  const tier = tiers.findLast(({ fromSeats }) => seats >= fromSeats);
  const entry = plans.find((candidate) => candidate.plan === plan);
  if (!tier || !entry) throw new RangeError(`No ${currency} price for ${seats} seats of ${plan}`);
  return tier.rate + entry.markup;
}

export function listPrice(currency: Currency, { plan, seats, cycle }: Terms): Minor {
  return seatRate(currency, plan, seats) * seats * MONTHS_BILLED[cycle];
}

export function atListPrice(currency: Currency, { plan, seats, cycle }: Terms): PricedTerms {
  return { plan, seats, cycle, price: listPrice(currency, { plan, seats, cycle }) };
}

/** The next tier's first seat count, when that costs less in total than these terms. */
export function cheaperWithMoreSeats(currency: Currency, terms: Terms): PricedTerms | null {
  const next = CATALOG[currency].tiers.find(({ fromSeats }) => fromSeats > terms.seats);
  if (!next) return null;
  const larger = atListPrice(currency, { ...terms, seats: next.fromSeats });
  return larger.price < listPrice(currency, terms) ? larger : null;
}

export const sameTerms = (a: Terms, b: Terms): boolean =>
  a.plan === b.plan && a.seats === b.seats && a.cycle === b.cycle;

/** Drops whatever else the object holds, such as a period's dates. */
export const termsOf = ({ plan, seats, cycle, price }: PricedTerms): PricedTerms => ({
  plan,
  seats,
  cycle,
  price,
});

/** "Growth, 20 seats, monthly". */
export function describeTerms({ plan, seats, cycle }: Terms): string {
  return `${planName(plan)}, ${countOf(seats, "seat")}, ${cycle}`;
}
