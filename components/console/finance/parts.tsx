import type { ReactNode } from "react";
import { monthName } from "@/components/format";
import { buttonClass } from "@/components/ui/button";
import { Icon } from "@/components/ui/icon";
import { SelectFilter } from "../parts/filters";
import type { Column } from "../parts/table";
import { operatorHref } from "../parts/use-operator";

const YEARS_OFFERED = 8;

type Params = Record<string, string | undefined>;

/** What the report is, its filters, and the same report as a file. */
export function ReportBar(props: {
  name: string;
  params: Params;
  about: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <>
      <p className="max-w-3xl text-sm text-muted">{props.about}</p>
      <div className="flex flex-wrap items-end gap-3">
        {props.children}
        <a
          href={operatorHref(`/reports/${props.name}.csv`, props.params)}
          download
          className={buttonClass({ className: "max-sm:grow sm:ml-auto" })}
        >
          <Icon name="download" /> Download CSV
        </a>
      </div>
    </>
  );
}

export function YearFilter(): ReactNode {
  const thisYear = new Date().getFullYear();
  const years = Array.from({ length: YEARS_OFFERED }, (_, back) => String(thisYear - back));
  const options = Object.fromEntries(years.map((year) => [year, year]));
  return <SelectFilter label="Months" name="year" all="The last twelve" options={options} />;
}

export const monthsIn = (year: string | undefined): Params =>
  year ? { from: `${year}-01`, to: `${year}-12` } : {};

export const MONTH_COLUMN: Column<{ month: string }> = {
  header: "Month",
  cell: ({ month }) => <span className="whitespace-nowrap">{monthName(month)}</span>,
};

/** A column for each of a row's amounts, given as a header for each field. */
export function amountColumns<Field extends string>(
  money: (amount: number) => string,
  headers: Record<Field, string>,
): Column<Record<Field, number>>[] {
  return (Object.keys(headers) as Field[]).map((field) => ({
    header: headers[field],
    numeric: true,
    cell: (row) => (row[field] === 0 ? <span className="text-muted">–</span> : money(row[field])),
  }));
}
