import type { SellerCatalog } from "@/lib/contract/catalog";
import type { Currency } from "@/lib/pricing/money";

/** A catalog as it is typed. The server says whether it makes sense. */
export interface Draft {
  tiers: TierDraft[];
  plans: PlanDraft[];
  monthsBilledYearly: string;
}

export interface TierDraft {
  id: number;
  fromSeats: string;
  rate: string;
}

export interface PlanDraft {
  id: number;
  /** Its key can still be chosen. */
  isNew?: boolean;
  plan: string;
  name: string;
  markup: string;
  description: string;
  /** One to a line. */
  features: string;
  forSale: boolean;
}

export const draftOf = ({ tiers, plans, monthsBilledYearly }: SellerCatalog): Draft => ({
  tiers: tiers.map(({ fromSeats, rate }, id) => ({
    id,
    fromSeats: String(fromSeats),
    rate: String(rate),
  })),
  plans: plans.map((plan, id) => ({
    ...plan,
    id,
    markup: String(plan.markup),
    features: plan.features.join("\n"),
  })),
  monthsBilledYearly: String(monthsBilledYearly),
});

export const nextId = (rows: { id: number }[]): number =>
  Math.max(-1, ...rows.map(({ id }) => id)) + 1;

/** "Team Plus" gives `team-plus`. */
export const keyFor = (name: string): string =>
  (
    name
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? []
  )
    .join("-")
    .slice(0, 32);

/** A pasted list keeps its bullets, and the page adds its own. */
const linesOf = (text: string): string[] =>
  text
    .split("\n")
    .map((line) => line.replace(/^\s*(?:[•·▪]|[-*–]\s)/, "").trim())
    .filter(Boolean);

export const requestOf = (draft: Draft): object => ({
  ...draft,
  plans: draft.plans.map((plan) => ({ ...plan, features: linesOf(plan.features) })),
});

/** What each part of the editor is given. `errors` are by path: `tiers.0.rate`. */
export interface DraftProps {
  currency: Currency;
  draft: Draft;
  errors: Record<string, string>;
  onChange(part: Partial<Draft>): void;
}
