"use client";

import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import type { CustomerList as Reply, Match, MatchKind } from "@/lib/contract/operator/customers";
import { formatPhone } from "@/lib/pricing/mpesa";
import { FilterBar, SearchFilter, SelectFilter } from "../parts/filters";
import { CustomerLink, PaymentLink } from "../parts/links";
import { PagedTable } from "../parts/route-tables";
import type { Column } from "../parts/table";
import { useFilters } from "../parts/use-filters";
import { Contact, CustomerBadge, planOf, STATUSES } from "./labels";

const MATCHES: Record<MatchKind, string> = {
  id: "Id",
  account_number: "Account number",
  reference: "Payment",
  invoice: "Invoice",
  receipt: "Receipt",
  tax_pin: "Tax PIN",
  phone: "Phone",
  name: "Legal name",
  card: "Card",
  email: "Address",
  member: "Member",
};

const STATUS_OPTIONS = {
  ...Object.fromEntries(Object.entries(STATUSES).map(([status, { label }]) => [status, label])),
  on_hold: "On hold",
};

function WhyFound({ by, value, reference }: Match): ReactNode {
  const shown = by === "phone" ? formatPhone(value) : value;
  return (
    <p className="mt-0.5 font-normal text-muted">
      {MATCHES[by]}: {reference ? <PaymentLink reference={reference}>{shown}</PaymentLink> : shown}
    </p>
  );
}

const COLUMNS: Column<Reply["data"][number]>[] = [
  {
    header: "Customer",
    cell: ({ id, name, match }) => (
      <>
        <CustomerLink id={id} name={name} />
        {match && match.value !== name && <WhyFound {...match} />}
      </>
    ),
  },
  { header: "Status", cell: (row) => <CustomerBadge customer={row} /> },
  { header: "Plan", cell: planOf },
  { header: "Contact", cell: ({ contact }) => <Contact contact={contact} /> },
  {
    header: "Paid through",
    numeric: true,
    cell: ({ paidThrough, currency }) => paidThrough && formatFor(currency).date(paidThrough),
  },
];

export function CustomerList(): ReactNode {
  const [{ search }] = useFilters();
  const empty = search
    ? "No customer matches. Try a phone number, an address, an invoice number or an M-Pesa receipt."
    : "No customers.";
  return (
    <>
      <FilterBar>
        <SearchFilter label="Search" placeholder="Anything that the caller reads out" />
        <SelectFilter label="Status" name="status" all="Any" options={STATUS_OPTIONS} />
      </FilterBar>
      <PagedTable
        path="/organizations"
        label="Customers"
        rowKey={({ id }) => id}
        columns={COLUMNS}
        empty={empty}
      />
    </>
  );
}
