import type { ReactNode } from "react";
import { Loaded } from "@/components/ui/loaded";
import type { CreditReport, CreditRow } from "@/lib/contract/operator/finance";
import { formatCount } from "@/lib/pricing/money";
import { useCurrency } from "../parts/currency";
import { CustomerLink } from "../parts/links";
import { Pager } from "../parts/pager";
import { Stat, Stats } from "../parts/stat";
import { type Column, Table } from "../parts/table";
import { useFilters } from "../parts/use-filters";
import { useOperator } from "../parts/use-operator";
import { amountColumns, ReportBar } from "./parts";

export function Credit(): ReactNode {
  const [{ page }, setFilters] = useFilters();
  const { currency, money } = useCurrency();
  const query = useOperator<CreditReport>("/reports/credit", { currency, page });
  const columns: Column<CreditRow>[] = [
    {
      header: "Customer",
      cell: (row) => <CustomerLink id={row.organizationId} name={row.name} />,
    },
    ...amountColumns(money, { reserved: "Held by open payments", balance: "Credit" }),
  ];
  return (
    <>
      <ReportBar
        name="credit"
        params={{ currency }}
        about="Credit that customers hold now, and can spend on any bill."
      />
      <Loaded query={query} label="balances">
        {({ data, total, paging }) => (
          <>
            <Stats>
              <Stat label="Owed to customers" value={money(total)} />
              <Stat label="Customers with credit" value={formatCount(paging.total)} />
            </Stats>
            <Table
              label="Credit by customer"
              rows={data}
              rowKey={({ organizationId }) => organizationId}
              columns={columns}
              empty="Nobody holds credit."
            />
            <Pager paging={paging} onPage={(page) => setFilters({ page })} />
          </>
        )}
      </Loaded>
    </>
  );
}
