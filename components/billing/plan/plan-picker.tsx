import { type ReactNode, type SubmitEvent, useState } from "react";
import { counted, PERIOD_NOUN } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { ChoiceSwitch, ChoiceTiles, type Option } from "@/components/ui/choice";
import { Dialog, DialogActions } from "@/components/ui/dialog";
import {
  type Cycle,
  MAX_SEATS,
  type Plan,
  type PriceBook,
  type Terms,
} from "@/lib/pricing/catalog";
import { listPrice } from "@/lib/pricing/catalog";
import { sameTerms, seatRate } from "@/lib/pricing/catalog";
import { type Currency, formatMoney } from "@/lib/pricing/money";
import { useBilling } from "../context";
import { isChangeable, termsIn } from "../terms";
import { readWholeNumber } from "../whole-number";
import { SeatsField } from "./seats-field";
import { Tiers } from "./tiers";

const freeMonths = (catalog: PriceBook): number => 12 - catalog.monthsBilledYearly;

function cycleOptions(catalog: PriceBook): Option<Cycle>[] {
  const free = freeMonths(catalog);
  const hint = free > 0 && <Badge tone="good">{counted(free, "month")} free</Badge>;
  return [
    { value: "monthly", label: "Monthly" },
    { value: "yearly", label: "Yearly", hint },
  ];
}

function planOptions(
  catalog: PriceBook,
  currency: Currency,
  seats: number,
  cycle: Cycle,
): Option<Plan>[] {
  return catalog.plans.map(({ plan, name }) => ({
    value: plan,
    label: name,
    hint: (
      <>
        <span className="mt-1 block font-semibold tracking-tight text-brand sm:text-2xl">
          {formatMoney(seatRate(catalog, plan, seats), currency)}
        </span>{" "}
        <span className="block text-xs text-muted sm:text-sm">seat / month</span>{" "}
        <span className="mt-2 hidden text-sm sm:block">
          {formatMoney(listPrice(catalog, { plan, seats, cycle }), currency)} a {PERIOD_NOUN[cycle]}
        </span>
      </>
    ),
  }));
}

export function PlanPicker({ first }: { first?: Terms }): ReactNode {
  const { subscription, catalog, open, close } = useBilling();
  const { currency } = subscription;
  const current = termsIn(subscription);
  const start = first ?? current;
  const [plan, setPlan] = useState(start?.plan ?? catalog.plans[0]?.plan);
  const [cycle, setCycle] = useState(start?.cycle ?? "monthly");
  const [typed, setTyped] = useState(String(start?.seats ?? 1));
  const seats = readWholeNumber(typed, 1, MAX_SEATS);
  const terms = plan && seats ? { plan, seats, cycle } : null;
  const changing = isChangeable(subscription);
  const unchanged = Boolean(changing && terms && current && sameTerms(terms, current));

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (!terms) return;
    const bill = { for: changing ? "change" : "purchase", terms } as const;
    open({ kind: "bill", bill, back: { kind: "pick_plan", terms } });
  }

  return (
    <Dialog title={current ? "Change plan" : "Choose a plan"} onClose={close} wide>
      <form noValidate onSubmit={submit}>
        <div className="space-y-4 sm:space-y-5">
          <ChoiceTiles
            legend="Plan"
            options={planOptions(catalog, currency, seats ?? 1, cycle)}
            value={plan}
            onChange={setPlan}
          />
          <div className="grid gap-4 sm:grid-cols-2">
            <SeatsField typed={typed} seats={seats} onChange={setTyped} />
            <ChoiceSwitch
              legend="Billed"
              options={cycleOptions(catalog)}
              value={cycle}
              onChange={setCycle}
            />
          </div>
          {plan && (
            <Tiers
              catalog={catalog}
              currency={currency}
              terms={{ plan, cycle, seats: seats ?? 1 }}
              onTake={setTyped}
            />
          )}
        </div>
        <DialogActions>
          <p role="status" className="min-h-12">
            {terms && <Total currency={currency} terms={terms} unchanged={unchanged} />}
          </p>
          <Button
            type="submit"
            variant="primary"
            className="grow-0!"
            disabled={!terms || unchanged}
          >
            Continue
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}

interface TotalProps {
  currency: Currency;
  terms: Terms;
  unchanged: boolean;
}

function Total({ currency, terms, unchanged }: TotalProps): ReactNode {
  const { catalog } = useBilling();
  const { plan, seats, cycle } = terms;
  const rate = seatRate(catalog, plan, seats);
  const working =
    cycle === "yearly" && freeMonths(catalog) > 0
      ? `You save ${formatMoney(rate * seats * freeMonths(catalog), currency)}`
      : `${counted(seats, "seat")} × ${formatMoney(rate, currency)}`;
  return (
    <>
      <strong className="text-xl font-semibold tracking-tight tabular-nums">
        {formatMoney(listPrice(catalog, terms), currency)}
      </strong>{" "}
      <span className="text-sm text-muted">a {PERIOD_NOUN[cycle]}</span>{" "}
      <span className="block text-sm text-muted">{unchanged ? "Your current plan" : working}</span>
    </>
  );
}
