"use client";

import { type ReactNode, useState } from "react";
import { Field, Select } from "@/components/ui/field";
import type { CouponView, SellerCatalog } from "@/lib/contract/catalog";
import { ZONES } from "@/lib/pricing/calendar";
import type { Currency } from "@/lib/pricing/money";
import { ActionDialog } from "../parts/action-dialog";
import { useStaff } from "../parts/staff";
import { useOperator } from "../parts/use-operator";

const PLAN_BOX = "plan:";

function requestOf(values: Record<string, string>, fallback: Currency): object {
  const { percentOff, amountOff, expiresAt: day } = values;
  const zone = ZONES[(values.currency || fallback) as Currency];
  const plans = Object.keys(values)
    .filter((name) => name.startsWith(PLAN_BOX))
    .map((name) => name.slice(PLAN_BOX.length));
  const lastMoment = new Date(Date.parse(`${day}T23:59:59Z`) - zone.offsetMs);
  return {
    ...values,
    // Left blank, it is refused as a number, and so at its own field.
    percentOff: percentOff === "" ? 0 : percentOff?.replace(/\s*%\s*$/, ""),
    amountOff: amountOff === "" ? 0 : amountOff,
    plans: plans.length > 0 ? plans : undefined,
    expiresAt: lastMoment.toJSON() ?? day,
  };
}

export function CreateCoupon(): ReactNode {
  const { currencies } = useStaff();
  const [first = "KES"] = currencies;
  return (
    <ActionDialog<{ data: CouponView }>
      opener="New coupon"
      primary
      needs="admin"
      wide
      title="New coupon"
      action="Create coupon"
      path="/coupons"
      body={(values) => requestOf(values, first)}
      done={({ data }) => `${data.code} gives ${data.description}.`}
    >
      {(errors) => <CouponFields errors={errors} first={first} />}
    </ActionDialog>
  );
}

function CouponFields(props: { errors: Record<string, string>; first: Currency }): ReactNode {
  const { errors, first } = props;
  const { currencies } = useStaff();
  const [kind, setKind] = useState("percentOff");
  const [chosen, setChosen] = useState("");
  const [periods, setPeriods] = useState("");
  const byAmount = kind === "amountOff";
  const currency = chosen || (byAmount ? first : "");
  const input = (name: string): object => ({ name, error: errors[name], autoComplete: "off" });
  return (
    <div className="grid grid-cols-1 gap-4 sm:grid-cols-2">
      <Field label="Code" autoCapitalize="characters" required {...input("code")} />
      <Select
        label="Currency"
        value={currency}
        onChange={({ target }) => setChosen(target.value)}
        {...input("currency")}
      >
        {!byAmount && <option value="">Any</option>}
        {currencies.map((each) => (
          <option key={each}>{each}</option>
        ))}
      </Select>
      <Select label="Discount" value={kind} onChange={({ target }) => setKind(target.value)}>
        <option value="percentOff">A percentage</option>
        <option value="amountOff">A fixed amount</option>
      </Select>
      <Field
        key={kind}
        label={byAmount ? `${currency} off each period` : "Percent off each period"}
        inputMode="decimal"
        required
        {...input(kind)}
      />
      <Field
        label="Periods"
        hint="Leave it empty for ever."
        inputMode="numeric"
        onChange={({ target }) => setPeriods(target.value.trim())}
        {...input("periods")}
      />
      <Select label="Billing cycle" {...input("billingCycle")}>
        {!byAmount && !periods && <option value="">Monthly and yearly</option>}
        <option value="monthly">Monthly only</option>
        <option value="yearly">Yearly only</option>
      </Select>
      <Field
        label="Most redemptions"
        hint="Leave it empty for no limit."
        inputMode="numeric"
        {...input("maxRedemptions")}
      />
      <Field
        label="Last day to redeem"
        type="date"
        hint={`Optional. In ${ZONES[(currency || first) as Currency].name.split("/")[1]} time.`}
        {...input("expiresAt")}
      />
      <fieldset className="min-w-0 sm:col-span-2">
        <legend className="text-sm font-medium">Only these plans</legend>
        <div className="flex flex-wrap gap-x-5">
          {currencies
            .filter((each) => !currency || each === currency)
            .map((each) => (
              <PlanBoxes key={each} currency={each} />
            ))}
        </div>
        <p className="text-sm text-muted">Tick none for every plan.</p>
      </fieldset>
    </div>
  );
}

function PlanBoxes({ currency }: { currency: Currency }): ReactNode {
  const { data } = useOperator<{ data: SellerCatalog }>(`/catalog/${currency}`);
  return data?.data.plans.map(({ plan, name }) => (
    <label key={plan} className="flex min-h-11 items-center gap-2 text-sm">
      <input type="checkbox" name={PLAN_BOX + plan} className="size-6 shrink-0" />
      {name} ({currency})
    </label>
  ));
}
