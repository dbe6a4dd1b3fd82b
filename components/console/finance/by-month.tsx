import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { Loaded } from "@/components/ui/loaded";
import type { FeeRow, VatMonth } from "@/lib/contract/operator/finance";
import type { RevenueMonth } from "@/lib/contract/operator/reports";
import { type Currency, formatCount } from "@/lib/pricing/money";
import { useCurrency } from "../parts/currency";
import { inWords } from "../parts/in-words";
import { type Column, Table } from "../parts/table";
import { useFilters } from "../parts/use-filters";
import { useOperator } from "../parts/use-operator";
import { amountColumns, MONTH_COLUMN, monthsIn, ReportBar, YearFilter } from "./parts";

function ByMonth<Row extends { month: string }>(props: {
  name: string;
  label: string;
  about: string;
  columns(money: (amount: number) => string): Column<Row>[];
}): ReactNode {
  const { name, label, about, columns } = props;
  const [{ year }] = useFilters();
  const params = { currency: useCurrency().currency, ...monthsIn(year) };
  const query = useOperator<{ data: { currency: Currency; months: Row[] } }>(
    `/reports/${name}`,
    params,
  );
  return (
    <>
      <ReportBar name={name} params={params} about={about}>
        <YearFilter />
      </ReportBar>
      <Loaded query={query} label="figures">
        {({ data }) => (
          <Table
            label={label}
            rows={data.months.toReversed()}
            rowKey={(_row, index) => index}
            columns={[MONTH_COLUMN, ...columns(formatFor(data.currency).money)]}
            empty="Nothing in these months."
          />
        )}
      </Loaded>
    </>
  );
}

export function Revenue(): ReactNode {
  return (
    <ByMonth<RevenueMonth>
      name="revenue"
      label="Recurring revenue by month"
      about="Monthly recurring revenue, VAT included. Each month compares every customer's figure at its start and its end."
      columns={(money) =>
        amountColumns(money, {
          start: "Start",
          new: "New",
          expansion: "Expansion",
          reactivation: "Reactivation",
          contraction: "Contraction",
          churn: "Churn",
          end: "End",
        })
      }
    />
  );
}

export function Vat(): ReactNode {
  return (
    <ByMonth<VatMonth>
      name="vat"
      label="VAT by month"
      about="What invoices show, less credit notes. A credit note counts in the month it was issued."
      columns={(money) =>
        amountColumns(money, {
          taxable: "Taxable sales",
          untaxed: "Sales without VAT",
          vatCharged: "VAT charged",
          vatCredited: "VAT credited",
          vat: "Net VAT",
        })
      }
    />
  );
}

export function Fees(): ReactNode {
  return (
    <ByMonth<FeeRow>
      name="fees"
      label="Fees by month"
      about="What was kept out of payments for taking them. Maya does not report its fees."
      columns={(money) => [
        { header: "Charged by", cell: ({ source }) => inWords(source) },
        { header: "Payments", numeric: true, cell: ({ count }) => formatCount(count) },
        ...amountColumns(money, { fees: "Fees" }),
      ]}
    />
  );
}
