"use client";

import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { StatusBadge, STATUSES } from "@/components/history/status-badge";
import type { SellerPayment } from "@/lib/contract/operator/payments";
import { DayFilters, FilterBar, SearchFilter, SelectFilter } from "../parts/filters";
import { CustomerLink, PaymentLink } from "../parts/links";
import { PagedTable } from "../parts/route-tables";
import type { Column } from "../parts/table";

const STATUS_OPTIONS = Object.fromEntries(
  Object.entries(STATUSES).map(([status, { label }]) => [status, label]),
);

const COLUMNS: Column<SellerPayment>[] = [
  {
    header: "Payment",
    cell: (row) => <PaymentLink reference={row.reference}>{row.description}</PaymentLink>,
  },
  {
    header: "Customer",
    cell: (row) => <CustomerLink id={row.organizationId} name={row.organizationName} />,
  },
  { header: "Method", cell: ({ method }) => method },
  { header: "Status", cell: (row) => <StatusBadge payment={row} /> },
  {
    header: "Date",
    numeric: true,
    cell: (row) => formatFor(row.currency).dateTime(row.paidAt ?? row.createdAt),
  },
  { header: "Amount", numeric: true, cell: (row) => formatFor(row.currency).money(row.amount) },
];

export function PaymentList(): ReactNode {
  return (
    <>
      <FilterBar>
        <SearchFilter label="Search" placeholder="Reference, invoice, receipt or customer" />
        <SelectFilter label="Status" name="status" all="Any" options={STATUS_OPTIONS} />
        <DayFilters />
      </FilterBar>
      <PagedTable
        path="/payments"
        label="Payments"
        rowKey={({ id }) => id}
        columns={COLUMNS}
        empty="No payments."
      />
    </>
  );
}
