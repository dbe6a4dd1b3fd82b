"use client";

import type { ReactNode } from "react";
import { apiData } from "@/components/api";
import { orgHref } from "@/components/org-href";
import { Field, Select } from "@/components/ui/field";
import { Form } from "@/components/ui/form";
import type { OrganizationView } from "@/lib/contract/identity";
import type { Currency } from "@/lib/pricing/money";
import { goTo } from "./session";

const MARKETS: Record<Currency, string> = {
  KES: "Kenyan shillings (KES)",
  PHP: "Philippine pesos (PHP)",
};

async function submit(body: unknown): Promise<void> {
  const { id } = await apiData<OrganizationView>("/v1/organizations", { body });
  await goTo(orgHref("/billing", id));
}

export function OrganizationForm({ currencies }: { currencies: Currency[] }): ReactNode {
  return (
    <Form action="Create organization" onSubmit={submit}>
      {(errors) => (
        <>
          <Field
            label="Name"
            name="name"
            autoComplete="organization"
            required
            error={errors.name}
          />
          <Select
            label="Pays in"
            name="currency"
            hint="This decides the plans and the ways to pay, and cannot be changed later."
            error={errors.currency}
          >
            {currencies.map((currency) => (
              <option key={currency} value={currency}>
                {MARKETS[currency]}
              </option>
            ))}
          </Select>
        </>
      )}
    </Form>
  );
}
