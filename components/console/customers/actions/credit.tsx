"use client";

import { type ReactNode, useState } from "react";
import { formatFor } from "@/components/format";
import { ChoiceSwitch } from "@/components/ui/choice";
import { Field } from "@/components/ui/field";
import { ActionDialog } from "../../parts/action-dialog";
import { about, type Changed, type Props } from "./shared";

export function Credit({ customer }: Props): ReactNode {
  const [way, setWay] = useState<"credit" | "credit/take-back">("credit");
  const { money } = formatFor(customer.currency);
  return (
    <ActionDialog<Changed>
      {...about(customer, way)}
      opener="Grant credit"
      title={`Credit for ${customer.name}`}
      action={way === "credit" ? "Grant credit" : "Take credit back"}
      done={({ data }) => `Done. Their credit is now ${money(data.creditBalance)}.`}
      onDone={() => setWay("credit")}
    >
      {(errors) => (
        <>
          <p className="text-sm text-muted">
            {way === "credit"
              ? "The payer is told. Credit pays first for their next bill, and at once for a past-due renewal that it covers."
              : "The payer is told. Only granted credit that is still unspent can be taken back. Bills spend it before the payer's own."}
          </p>
          <ChoiceSwitch
            legend="What to do"
            value={way}
            onChange={setWay}
            options={[
              { value: "credit", label: "Grant" },
              { value: "credit/take-back", label: "Take a grant back" },
            ]}
          />
          <Field
            label={`Amount in ${customer.currency}`}
            name="amount"
            inputMode="decimal"
            autoComplete="off"
            required
            error={errors.amount}
          />
          <Field
            label="Note to the payer"
            name="note"
            autoComplete="off"
            hint="Optional. It is in their mail and their statement."
            error={errors.note}
          />
        </>
      )}
    </ActionDialog>
  );
}
