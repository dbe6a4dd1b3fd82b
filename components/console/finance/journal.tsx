import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/loaded";
import type { JournalReport, JournalRow } from "@/lib/contract/operator/finance";
import { useCurrency } from "../parts/currency";
import { DayFilters } from "../parts/filters";
import { inWords } from "../parts/in-words";
import { CustomerLink } from "../parts/links";
import { Pager } from "../parts/pager";
import { type Column, Table } from "../parts/table";
import { useFilters } from "../parts/use-filters";
import { useOperator } from "../parts/use-operator";
import { ReportBar } from "./parts";

type Sides = JournalReport["accounts"][number];

export function Journal(): ReactNode {
  const [{ from, to, page }, setFilters] = useFilters();
  const { currency, money, date } = useCurrency();
  const params = { currency, from, to };
  const query = useOperator<JournalReport>("/reports/journal", { ...params, page });

  const amount = (header: string, of: (row: Sides) => number): Column<Sides> => ({
    header,
    numeric: true,
    cell(row) {
      if (of(row) === 0) return null;
      return row.currency === currency ? money(of(row)) : `${row.currency} ${of(row).toFixed(2)}`;
    },
  });
  const sides = [
    { header: "Account", cell: ({ account }: Sides) => inWords(account) },
    amount("Debit", ({ debit }) => debit),
    amount("Credit", ({ credit }) => credit),
  ];
  const entry: Column<JournalRow>[] = [
    { header: "Entry", cell: (row) => <span className="wrap-anywhere">{row.description}</span> },
    { header: "Date", cell: ({ postedAt }) => date(postedAt) },
    {
      header: "Customer",
      cell: ({ organizationId: id, organizationName }) =>
        id && <CustomerLink id={id} name={organizationName ?? id} />,
    },
  ];

  return (
    <>
      <ReportBar
        name="journal"
        params={params}
        about="The double-entry ledger. Amounts include VAT, and payouts to your bank are not in it."
      >
        <DayFilters />
      </ReportBar>
      <Loaded query={query} label="entries">
        {({ data, accounts, paging }) => (
          <>
            <Card title="Totals by account">
              <Table
                label="Accounts"
                rows={accounts}
                rowKey={(row) => row.account + row.currency}
                columns={[...sides, amount("Debit less credit", (row) => row.debit - row.credit)]}
                empty="No entries."
              />
            </Card>
            <Table<JournalRow>
              label="Entries"
              rows={data}
              rowKey={({ id }) => id}
              columns={[...entry, ...sides]}
              empty="No entries."
            />
            <Pager paging={paging} onPage={(page) => setFilters({ page })} />
          </>
        )}
      </Loaded>
    </>
  );
}
