"use client";

import { type ReactNode, useState } from "react";
import { ChoiceRows, type Option } from "@/components/ui/choice";
import { Field } from "@/components/ui/field";
import type { CustomerList } from "@/lib/contract/operator/customers";
import { useOperator } from "../parts/use-operator";
import { useSettled } from "../parts/use-settled";

interface PickerProps {
  /** Offered without a search. None is chosen beforehand: that is for the person. */
  offered: Option<string>[];
  /** Left out of what a search finds. */
  except?: string | null;
  error?: string;
}

/** Finds a KES customer, and gives the form an `organizationId`. */
export function CustomerPicker(props: PickerProps): ReactNode {
  const { offered, except, error } = props;
  const [chosen, setChosen] = useState<Option<string>>();
  const [typed, setTyped] = useState("");
  const search = useSettled(typed.trim());
  const query = useOperator<CustomerList>(
    "/organizations",
    { search, limit: 8 },
    { enabled: search !== "" },
  );
  const found = (search ? (query.data?.data ?? []) : [])
    .filter(({ id, currency }) => currency === "KES" && id !== except)
    .map(({ id, name, contact }) => ({ value: id, label: name, hint: contact.email }));
  const options = [...found, ...offered, ...(chosen ? [chosen] : [])].filter(
    ({ value }, place, all) => all.findIndex((other) => other.value === value) === place,
  );
  const nothing = search && query.isSuccess && !query.isFetching && found.length === 0;
  return (
    <>
      <Field
        label="Find the customer"
        type="search"
        autoComplete="off"
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
        onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
        hint={nothing ? "No KES customer fits." : "By name, email, phone or account number."}
        error={query.error?.message ?? (error && !chosen ? "Choose a customer." : error)}
      />
      {options.length > 0 && (
        <ChoiceRows
          legend="Whose is it?"
          options={options}
          value={chosen?.value}
          onChange={(value) => setChosen(options.find((option) => option.value === value))}
        />
      )}
      <input type="hidden" name="organizationId" value={chosen?.value ?? ""} />
    </>
  );
}
