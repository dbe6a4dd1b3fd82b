import type { ReactNode } from "react";
import { Field, Labelled } from "@/components/ui/field";

export type BuyerValues = Record<"legalName" | "address" | "taxPin", string>;

interface BuyerFieldsProps {
  pinName: string;
  values: Partial<Record<keyof BuyerValues, string | null>>;
  errors: Record<string, string>;
}

/** What a corrected invoice can change. */
export function BuyerFields({ pinName, values, errors }: BuyerFieldsProps): ReactNode {
  const named = (name: keyof BuyerValues): object => ({ name, defaultValue: values[name] ?? "" });
  return (
    <>
      <Field
        label="Legal name"
        autoComplete="off"
        error={errors.legalName}
        {...named("legalName")}
      />
      <Field
        label={pinName}
        autoCapitalize="characters"
        autoComplete="off"
        error={errors.taxPin}
        {...named("taxPin")}
      />
      <Labelled label="Address" error={errors.address}>
        {(control) => <textarea {...control} {...named("address")} rows={2} />}
      </Labelled>
    </>
  );
}
