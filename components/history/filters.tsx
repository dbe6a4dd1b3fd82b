import Form from "next/form";
import type { ReactNode } from "react";
import { Field } from "@/components/ui/field";
import type { DayRange } from "@/lib/contract/days";
import { SearchButton } from "./search-button";

interface FiltersProps {
  path: string;
  organizationId: string;
  range: DayRange;
  /** A last day that was asked for, but is before the first or no day at all. */
  refusedTo?: string;
  action: string;
  children?: ReactNode;
}

/** A range of days, after any other fields. They go into the address, so no script is needed. */
export function Filters(props: FiltersProps): ReactNode {
  const { path, organizationId, range, refusedTo, action, children } = props;
  const day = { type: "date", min: "2000-01-01", max: "2199-12-31", className: "min-w-0 md:w-44" };
  return (
    <Form
      // The back button changes the address, and the fields must follow it.
      key={`${range.from} ${range.to}`}
      action={path}
      prefetch={false}
      role="search"
      className="grid grid-cols-2 items-start gap-2 md:flex"
    >
      <input type="hidden" name="org" value={organizationId} />
      {children}
      <Field {...day} label="From" name="from" defaultValue={range.from} />
      <Field
        {...day}
        label="To"
        name="to"
        defaultValue={range.to ?? refusedTo}
        error={refusedTo && "Choose a day that is not before the first."}
      />
      <SearchButton className="col-span-2 md:mt-6.5">{action}</SearchButton>
    </Form>
  );
}
