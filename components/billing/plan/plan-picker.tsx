import { type ReactNode, type SubmitEvent, useState } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { ChoiceSwitch, type Option } from "@/components/ui/choice";
import { Dialog, DialogActions } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { type Cycle, MAX_SEATS, PERIOD_NOUN, type PriceBook } from "@/lib/pricing/catalog";
import { sameTerms, type Terms } from "@/lib/pricing/catalog";
import { countOf, formatMoney } from "@/lib/pricing/money";
import { useBilling } from "../context";
import { isChangeable, termsIn } from "../terms";
import { readWholeNumber } from "@/lib/pricing/whole-number";
import { ownPrice, priceNotes } from "./own-price";
import { PlanChoice } from "./plan-choice";
import { SeatsField } from "./seats-field";
import { Tiers } from "./tiers";
import { useCatalog } from "./use-catalog";

const freeMonths = (catalog: PriceBook): number => 12 - catalog.monthsBilledYearly;

function cycleOptions(catalog: PriceBook): Option<Cycle>[] {
  const free = freeMonths(catalog);
  const hint = free > 0 && <Badge tone="good">{countOf(free, "month")} free</Badge>;
  return [
    { value: "monthly", label: "Monthly" },
    { value: "yearly", label: "Yearly", hint },
  ];
}

export function PlanPicker({ first }: { first?: Terms }): ReactNode {
  const { subscription, open, close } = useBilling();
  const catalog = useCatalog();
  const { currency } = subscription;
  const current = termsIn(subscription);
  const start = first ?? current;
  const [chosen, setChosen] = useState(start?.plan);
  const [cycle, setCycle] = useState(start?.cycle ?? "monthly");
  const [typed, setTyped] = useState(String(start?.seats ?? 1));
  const plan = (catalog.plans.find((each) => each.plan === chosen) ?? catalog.plans[0])?.plan ?? "";
  const seats = readWholeNumber(typed, 1, MAX_SEATS);
  const terms = { plan, seats: seats ?? 1, cycle };
  const changing = isChangeable(subscription);
  const unchanged = Boolean(changing && current && sameTerms(terms, current));
  const notes = priceNotes(subscription, catalog, terms);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (!seats) return;
    const bill = { for: changing ? "change" : "purchase", terms } as const;
    open({ kind: "bill", bill, back: { kind: "pick_plan", terms } });
  }

  return (
    <Dialog title={current ? "Change plan" : "Choose a plan"} onClose={close} wide>
      <form noValidate onSubmit={submit}>
        <div className="space-y-4 sm:space-y-5">
          <PlanChoice catalog={catalog} currency={currency} terms={terms} onChange={setChosen} />
          <div className="grid gap-4 sm:grid-cols-2">
            <SeatsField typed={typed} seats={seats} onChange={setTyped} />
            <ChoiceSwitch
              legend="Billed"
              options={cycleOptions(catalog)}
              value={cycle}
              onChange={setCycle}
            />
          </div>
          {notes.length > 0 && <Notice className="min-h-22 sm:min-h-0">{notes.join(" ")}</Notice>}
          <Tiers
            catalog={catalog}
            currency={currency}
            terms={terms}
            price={ownPrice(subscription, catalog, terms)}
            onTake={setTyped}
          />
        </div>
        <DialogActions>
          <p role="status" className="min-h-12">
            {seats && <Total catalog={catalog} terms={terms} unchanged={unchanged} />}
          </p>
          <Button
            type="submit"
            variant="primary"
            className="grow-0!"
            disabled={!seats || unchanged}
          >
            Continue
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}

interface TotalProps {
  catalog: PriceBook;
  terms: Terms;
  unchanged: boolean;
}

function Total({ catalog, terms, unchanged }: TotalProps): ReactNode {
  const { subscription } = useBilling();
  const { currency, heldCoupon } = subscription;
  const { seats, cycle } = terms;
  const price = ownPrice(subscription, catalog, terms);
  const saving = ownPrice(subscription, catalog, { ...terms, cycle: "monthly" }) * 12 - price;
  const working =
    cycle === "yearly" && saving > 0 && !heldCoupon
      ? `You save ${formatMoney(saving, currency)}`
      : `${countOf(seats, "seat")} × ${formatMoney(price / seats, currency)}`;
  return (
    <>
      <strong className="text-xl font-semibold tracking-tight tabular-nums">
        {formatMoney(price, currency)}
      </strong>{" "}
      <span className="text-sm text-muted">a {PERIOD_NOUN[cycle]}</span>{" "}
      <span className="block text-sm text-muted">
        {unchanged ? `Your current plan${heldCoupon ? ", before coupon" : ""}` : working}
      </span>
    </>
  );
}
