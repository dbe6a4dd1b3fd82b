"use client";

import type { ReactNode } from "react";
import { Field, Select } from "@/components/ui/field";
import type { SellerCatalog } from "@/lib/contract/catalog";
import { ActionDialog } from "../../parts/action-dialog";
import { useOperator } from "../../parts/use-operator";
import { about, type Props } from "./shared";

function TrialFields({ customer, errors }: Props & { errors: Record<string, string> }): ReactNode {
  const plans = useOperator<{ data: SellerCatalog }>(`/catalog/${customer.currency}`).data?.data
    .plans;
  return (
    <>
      <p className="text-sm text-muted">
        It starts now, in place of any running trial. At its end it renews on these terms, and a
        saved method is charged.
      </p>
      <div className="grid grid-cols-2 gap-4">
        <Select
          key={plans?.length}
          label="Plan"
          name="plan"
          defaultValue={customer.plan}
          error={errors.plan}
        >
          {plans
            ?.filter(({ plan, forSale }) => forSale || plan === customer.plan)
            .map(({ plan, name }) => (
              <option key={plan} value={plan}>
                {name}
              </option>
            ))}
        </Select>
        <Field
          label="Seats"
          name="seats"
          inputMode="numeric"
          defaultValue={customer.seats || 1}
          error={errors.seats}
        />
        <Select
          label="Then billed"
          name="billingCycle"
          defaultValue={customer.billingCycle ?? "monthly"}
        >
          <option value="monthly">Monthly</option>
          <option value="yearly">Yearly</option>
        </Select>
        <Field label="Days" name="days" inputMode="numeric" defaultValue={14} error={errors.days} />
      </div>
    </>
  );
}

export function Trial({ customer }: Props): ReactNode {
  return (
    <ActionDialog
      {...about(customer, "trial")}
      opener="Grant a trial"
      title={`A trial for ${customer.name}`}
      action="Start the trial"
      done="The trial has started."
    >
      {(errors) => <TrialFields customer={customer} errors={errors} />}
    </ActionDialog>
  );
}
