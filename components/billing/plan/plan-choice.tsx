import type { ReactNode } from "react";
import { PlanDetails } from "@/components/catalog/plan-details";
import { ChoiceRows, ChoiceTiles, type Option } from "@/components/ui/choice";
import { Select } from "@/components/ui/field";
import type { Catalog } from "@/lib/billing/catalog/read";
import { listPrice, PERIOD_NOUN, type Plan, seatRate, type Terms } from "@/lib/pricing/catalog";
import { type Currency, formatMoney } from "@/lib/pricing/money";

// What fits side by side on a phone, and then what leaves the seats in sight.
const MOST_TILES = 3;
const LONGEST_ON_A_TILE = 10;
const MOST_ROWS = 5;

interface PlanChoiceProps {
  catalog: Catalog;
  currency: Currency;
  terms: Terms;
  onChange(plan: Plan): void;
}

/** Tiles, rows or a menu, whichever the plans fit, with the chosen one's details. */
export function PlanChoice({ catalog, currency, terms, onChange }: PlanChoiceProps): ReactNode {
  const { plans } = catalog;
  const rateOf = (plan: Plan, seats = terms.seats): string =>
    formatMoney(seatRate(catalog, plan, seats), currency);
  const choice = { legend: "Plan", value: terms.plan, onChange };
  const chosen = plans.find(({ plan }) => plan === terms.plan);
  const optionsWith = (hint: (plan: Plan) => ReactNode): Option<Plan>[] =>
    plans.map(({ plan, name }) => ({ value: plan, label: name, hint: hint(plan) }));
  const tile = (plan: Plan): ReactNode => (
    <>
      <span className="mt-1 block font-semibold tracking-tight text-brand sm:text-2xl">
        {rateOf(plan)}
      </span>{" "}
      <span className="block text-xs text-muted sm:text-sm">seat / month</span>{" "}
      <span className="mt-2 hidden text-sm sm:block">
        {formatMoney(listPrice(catalog, { ...terms, plan }), currency)} a {PERIOD_NOUN[terms.cycle]}
      </span>
    </>
  );
  const isShort = ({ plan, name }: Catalog["plans"][number]): boolean =>
    Math.max(name.length, rateOf(plan, 1).length) <= LONGEST_ON_A_TILE;

  return (
    <div className="space-y-3">
      {plans.length <= MOST_TILES && plans.every(isShort) ? (
        <ChoiceTiles {...choice} options={optionsWith(tile)} />
      ) : plans.length <= MOST_ROWS ? (
        <ChoiceRows {...choice} options={optionsWith((plan) => `${rateOf(plan)} a seat a month`)} />
      ) : (
        <Select
          label="Plan"
          hint={`${rateOf(terms.plan)} a seat a month`}
          value={terms.plan}
          onChange={(event) => onChange(event.target.value)}
        >
          {plans.map(({ plan, name }) => (
            <option key={plan} value={plan}>
              {name} · {rateOf(plan)}
            </option>
          ))}
        </Select>
      )}
      {chosen && <PlanDetails {...chosen} />}
    </div>
  );
}
