import type { ReactNode } from "react";
import { Loaded } from "@/components/ui/loaded";
import type { InvoiceRegister, RegisterRow } from "@/lib/contract/operator/finance";
import { useCurrency } from "../parts/currency";
import { DayFilters, SelectFilter } from "../parts/filters";
import { CustomerLink, InvoiceLink } from "../parts/links";
import { Pager } from "../parts/pager";
import { type Column, Table } from "../parts/table";
import { useFilters } from "../parts/use-filters";
import { useOperator } from "../parts/use-operator";
import { amountColumns, ReportBar } from "./parts";

const KINDS = { invoice: "Invoices", credit_note: "Credit notes" };

export function Invoices(): ReactNode {
  const [{ from, to, kind, page }, setFilters] = useFilters();
  const { currency, money, date } = useCurrency();
  const params = { currency, from, to, kind };
  const query = useOperator<InvoiceRegister>("/reports/invoices", { ...params, page });
  const columns: Column<RegisterRow>[] = [
    { header: "Number", cell: (invoice) => <InvoiceLink invoice={invoice} /> },
    { header: "Date", cell: ({ issuedAt }) => date(issuedAt) },
    {
      header: "Buyer",
      cell: (row) => <CustomerLink id={row.organizationId} name={row.buyer} />,
    },
    ...amountColumns(money, { net: "Net", vat: "VAT", total: "Total" }),
  ];
  return (
    <>
      <ReportBar name="invoices" params={params} about="Every invoice and credit note.">
        <DayFilters />
        <SelectFilter label="Kind" name="kind" all="Both" options={KINDS} />
      </ReportBar>
      <Loaded query={query} label="invoices">
        {({ data, paging }) => (
          <>
            <Table
              label="Invoices"
              rows={data}
              rowKey={({ id }) => id}
              columns={columns}
              empty="No invoices."
            />
            <Pager paging={paging} onPage={(page) => setFilters({ page })} />
          </>
        )}
      </Loaded>
    </>
  );
}
