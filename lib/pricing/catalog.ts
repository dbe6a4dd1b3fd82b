import { countOf, type Currency, type Minor } from "./money";

export const CYCLES = ["monthly", "yearly"] as const;
export type Cycle = (typeof CYCLES)[number];
/** A plan's key in its price book. It never changes. */
export type Plan = string;

export const MAX_SEATS = 1_000_000;
export const MAX_TIERS = 8;
export const MAX_PLANS = 20;

export interface Terms {
  plan: Plan;
  seats: number;
  cycle: Cycle;
  /** Only where the seller's name for the plan is not its key with a capital. */
  planName?: string;
}

/** What a coupon gives. It is stored with each period that it discounts. */
export interface Coupon {
  code: string;
  currency: Currency;
  percentOff?: number;
  amountOff?: Minor;
  /** For ever, when missing. */
  periods?: number;
  cycle?: Cycle;
  plans?: Plan[];
}

export interface Discount extends Coupon {
  amount: Minor;
  /** Which of the coupon's periods this is, from 1. A trial is 0. */
  nth: number;
}

/** Terms with the price of one period, as sold and after any discount. */
export interface PricedTerms extends Terms {
  price: Minor;
  discount?: Discount;
}

export interface PriceBook {
  /** By rising seat count. One tier's monthly rate applies to all seats. */
  tiers: { fromSeats: number; rate: Minor }[];
  plans: { plan: Plan; name: string; markup: Minor; forSale: boolean }[];
  monthsBilledYearly: number;
}

/** What is sold until the seller edits it. */
export const DEFAULT_PRICES: Record<Currency, PriceBook> = {
  KES: {
    tiers: [
      { fromSeats: 1, rate: 100_00 },
      { fromSeats: 51, rate: 80_00 },
      { fromSeats: 501, rate: 60_00 },
      { fromSeats: 5001, rate: 40_00 },
    ],
    plans: [
      { plan: "core", name: "Core", markup: 0, forSale: true },
      { plan: "growth", name: "Growth", markup: 50_00, forSale: true },
      { plan: "scale", name: "Scale", markup: 120_00, forSale: true },
    ],
    monthsBilledYearly: 10,
  },
  PHP: {
    tiers: [{ fromSeats: 1, rate: 9_99 }],
    plans: [{ plan: "pro", name: "Pro", markup: 0, forSale: true }],
    monthsBilledYearly: 10,
  },
};

/** The plans on sale, and the one that a subscriber already has. */
export const plansOffered = <P extends PriceBook["plans"][number]>(
  { plans }: { plans: P[] },
  own?: Plan,
): P[] => plans.filter(({ plan, forSale }) => forSale || plan === own);

export const nameOf = ({ plan, planName }: Pick<Terms, "plan" | "planName">): string =>
  planName ?? plan.charAt(0).toUpperCase() + plan.slice(1);

/** The same terms under the name that the price book gives their plan today. */
export function named<T extends Terms>({ plans }: PriceBook, terms: T): T {
  const name = plans.find(({ plan }) => plan === terms.plan)?.name;
  return name && name !== nameOf(terms) ? { ...terms, planName: name } : terms;
}

export const tierOf = (
  { tiers }: PriceBook,
  seats: number,
): PriceBook["tiers"][number] | undefined => tiers.findLast(({ fromSeats }) => seats >= fromSeats);

/** The price of one seat for one month. */
export function seatRate(book: PriceBook, plan: Plan, seats: number): Minor {
  const tier = tierOf(book, seats);
  const entry = book.plans.find((candidate) => candidate.plan === plan);
  if (!tier || !entry) throw new RangeError(`No price for ${seats} seats of ${plan}`);
  return tier.rate + entry.markup;
}

export function listPrice(book: PriceBook, { plan, seats, cycle }: Terms): Minor {
  return seatRate(book, plan, seats) * seats * (cycle === "yearly" ? book.monthsBilledYearly : 1);
}

export function atListPrice(book: PriceBook, { plan, seats, cycle }: Terms): PricedTerms {
  return named(book, { plan, seats, cycle, price: listPrice(book, { plan, seats, cycle }) });
}

/** Giving up seats never raises the price of those that are left, within one tier. */
export function atKeptRate(book: PriceBook, sold: PricedTerms, listed: PricedTerms): PricedTerms {
  const { seats } = listed;
  const onlyFewer = sameTerms({ ...sold, seats }, listed) && seats < sold.seats;
  if (!onlyFewer || tierOf(book, sold.seats) !== tierOf(book, seats)) return listed;
  return { ...listed, price: Math.min(listed.price, Math.floor(sold.price / sold.seats) * seats) };
}

/** The next tier's first seat count, when that costs less in total than these terms. */
export function cheaperWithMoreSeats(book: PriceBook, terms: Terms): PricedTerms | null {
  const next = book.tiers.find(({ fromSeats }) => fromSeats > terms.seats);
  if (!next) return null;
  const larger = atListPrice(book, { ...terms, seats: next.fromSeats });
  return larger.price < listPrice(book, terms) ? larger : null;
}

export const sameTerms = (a: Terms, b: Terms): boolean =>
  a.plan === b.plan && a.seats === b.seats && a.cycle === b.cycle;

/** Drops whatever else the object holds, such as a period's dates. */
export const termsOf = ({
  plan,
  seats,
  cycle,
  price,
  planName,
  discount,
}: PricedTerms): PricedTerms => ({
  plan,
  seats,
  cycle,
  price,
  ...(planName && { planName }),
  ...(discount && { discount }),
});

/** "Growth, 20 seats, monthly". */
export const describeTerms = (terms: Terms): string =>
  `${nameOf(terms)}, ${countOf(terms.seats, "seat")}, ${terms.cycle}`;

export const PERIOD_NOUN: Record<Cycle, string> = { monthly: "month", yearly: "year" };

export const youNowHave = (terms: Pick<Terms, "plan" | "planName" | "seats">): string =>
  `You now have ${countOf(terms.seats, "seat")} on ${nameOf(terms)}.`;
