"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { api } from "@/components/api";
import { Card } from "@/components/ui/card";
import { Field, Labelled } from "@/components/ui/field";
import { Form } from "@/components/ui/form";
import { Toast } from "@/components/ui/toast";
import type { DetailsRequest, DetailsView } from "@/lib/contract/details";
import type { Currency } from "@/lib/pricing/money";
import { TAX_PIN_NAMES } from "@/lib/pricing/tax-pin";

interface DetailsFormProps {
  organizationId: string;
  currency: Currency;
  details: DetailsView;
}

/** The server names an address by its place in the list. */
function copiesProblem(errors: Record<string, string>): string | undefined {
  const wrong = Object.keys(errors).find((field) => field.startsWith("copyEmails."));
  if (!wrong) return errors.copyEmails;
  return `Check address number ${Number(wrong.split(".")[1]) + 1}. ${errors[wrong]}`;
}

export function DetailsForm({ organizationId, currency, details }: DetailsFormProps): ReactNode {
  const router = useRouter();
  const [message, setMessage] = useState("");
  const named = (name: keyof DetailsView): object => ({ name, defaultValue: details[name] ?? "" });

  async function save(body: DetailsRequest): Promise<void> {
    setMessage("");
    await api("/v1/billing/details", { method: "PUT", organizationId, body });
    // Or the back button would show the old ones.
    router.refresh();
    setMessage("The details are saved.");
  }

  return (
    <Card className="max-w-xl">
      <Form action="Save details" onSubmit={save}>
        {(errors) => (
          <>
            <Field
              label="Legal name"
              hint="Without one, invoices use the organization’s name."
              autoComplete="organization"
              error={errors.legalName}
              {...named("legalName")}
            />
            <Labelled label="Address" error={errors.address}>
              {(control) => (
                <textarea
                  {...control}
                  {...named("address")}
                  rows={3}
                  autoComplete="street-address"
                />
              )}
            </Labelled>
            <Field
              label="Billing email"
              hint="Receipts and reminders go here. Without one, they go to the owners."
              type="email"
              autoComplete="email"
              error={errors.billingEmail}
              {...named("billingEmail")}
            />
            <Field
              label="Send copies to"
              hint="Your accountant, say. Up to five addresses, with commas between them."
              inputMode="email"
              autoCapitalize="none"
              autoComplete="off"
              error={copiesProblem(errors)}
              name="copyEmails"
              defaultValue={details.copyEmails.join(", ")}
            />
            <Field
              label={TAX_PIN_NAMES[currency]}
              autoCapitalize="characters"
              autoComplete="off"
              error={errors.taxPin}
              {...named("taxPin")}
            />
          </>
        )}
      </Form>
      <Toast message={message} onExpire={() => setMessage("")} />
    </Card>
  );
}
