"use client";

import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Loaded } from "@/components/ui/loaded";
import { Notice } from "@/components/ui/notice";
import type { TaxDocumentList, TaxDocumentRow } from "@/lib/contract/operator/tax";
import { countOf } from "@/lib/pricing/money";
import { DayFilters, FilterBar, SearchFilter, Tabs } from "../parts/filters";
import { CustomerLink, InvoiceLink } from "../parts/links";
import { Pager } from "../parts/pager";
import { type Column, Table } from "../parts/table";
import { useFilters } from "../parts/use-filters";
import { useOperator } from "../parts/use-operator";
import { Actions, SendToKra } from "./actions";

const { money, date } = formatFor("KES");

const STATES = {
  failed: { label: "Refused", tone: "bad" },
  pending: { label: "Waiting", tone: "warn" },
  signed: { label: "Signed", tone: "good" },
  unsent: { label: "Not sent", tone: "neutral" },
} as const;

const COLUMNS: Column<TaxDocumentRow>[] = [
  {
    header: "Document",
    cell: ({ id, number, issuedAt, replaced }) => (
      <>
        <InvoiceLink invoice={{ id, number }} />
        <span className="block text-xs font-normal text-muted">
          {date(issuedAt)}
          {replaced && " · Replaced"}
        </span>
      </>
    ),
  },
  {
    header: "Buyer",
    cell: ({ organizationId, buyer }) => (
      <>
        <CustomerLink id={organizationId} name={buyer.name} />
        <span className="block text-xs text-muted">{buyer.taxPin ?? "No PIN"}</span>
      </>
    ),
  },
  {
    header: "Total",
    numeric: true,
    cell: ({ kind, total }) => money(kind === "credit_note" ? -total : total),
  },
  {
    header: "At KRA",
    cell: ({ status, problem, controlUnitInvoiceNumber }) => (
      <>
        <Badge tone={STATES[status].tone}>{STATES[status].label}</Badge>
        <span className="mt-1 block max-w-xs text-xs text-muted wrap-anywhere empty:hidden">
          {problem ?? controlUnitInvoiceNumber}
        </span>
      </>
    ),
  },
  { header: "Actions", hideHeader: true, cell: (row) => <Actions row={row} /> },
];

function Unsent({ count }: { count: number }): ReactNode {
  const [{ from, to, search }] = useFilters();
  const what = countOf(count, "invoice");
  // The route sends by days alone, so a search must not make the count look smaller than that.
  const action = from && to && !search && count > 0 && (
    <SendToKra opener={`Send ${what}`} what={what} choice={{ from, to }} />
  );
  return (
    <Notice action={action}>
      Invoices from before signing was on go to KRA only if you send them: one by one, or all from
      the first to the last day that you choose above.
    </Notice>
  );
}

export function TaxDocuments(): ReactNode {
  const [filters, setFilters] = useFilters();
  const query = useOperator<TaxDocumentList>("/tax-documents", filters);
  const counts = query.data?.counts;
  const tab = (status: "failed" | "pending"): string =>
    `${STATES[status].label}${counts?.[status] ? ` · ${counts[status]}` : ""}`;
  const tabs = {
    "": "All sent",
    failed: tab("failed"),
    pending: tab("pending"),
    signed: "Signed",
    unsent: "Not sent",
  };
  return (
    <>
      <Tabs label="State at KRA" name="status" options={tabs} />
      <FilterBar>
        <SearchFilter label="Search documents" placeholder="A number, a buyer or a PIN" />
        <DayFilters />
      </FilterBar>
      <Loaded query={query} label="tax invoices">
        {({ data, paging, signing }) => (
          <>
            {!signing && (
              <Notice tone="warn">Signing is off. Set DIGITAX_API_KEY to turn it on.</Notice>
            )}
            {signing && filters.status === "unsent" && !query.isPlaceholderData && (
              <Unsent count={paging.total} />
            )}
            <Table
              label="Tax documents"
              rows={data}
              rowKey={({ id }) => id}
              columns={COLUMNS}
              empty="No document matches."
            />
            <Pager paging={paging} onPage={(page) => setFilters({ page })} />
          </>
        )}
      </Loaded>
    </>
  );
}
