"use client";

import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Loaded } from "@/components/ui/loaded";
import type { TransferRow, TransfersReply } from "@/lib/contract/operator/transfers";
import { countOf } from "@/lib/pricing/money";
import { FilterBar, SearchFilter, SelectFilter, Tabs } from "../parts/filters";
import { CustomerLink, PaymentLink } from "../parts/links";
import { Pager } from "../parts/pager";
import { type Column, Table } from "../parts/table";
import { Time } from "../parts/time";
import { useFilters } from "../parts/use-filters";
import { useOperator } from "../parts/use-operator";
import { TransferActions } from "./actions";
import { CHANNELS, describeClues, shillings } from "./words";

const NOTE = "block text-xs font-normal text-muted";

function Owner({ status, organizationId, organizationName, suggestions }: TransferRow): ReactNode {
  const [likeliest] = suggestions;
  return (
    <>
      {organizationId && <CustomerLink id={organizationId} name={organizationName ?? ""} />}{" "}
      {status === "reversed" && <Badge>Reversed</Badge>}
      {status === "duplicate" && <span className={NOTE}>Counted as a gateway’s payment</span>}
      {status === "unmatched" && !likeliest && <Badge tone="warn">Unmatched</Badge>}
      {likeliest && (
        <>
          Perhaps <CustomerLink id={likeliest.organizationId} name={likeliest.name} />
          <span className={NOTE}>{describeClues(likeliest.clues)}</span>
        </>
      )}
    </>
  );
}

const COLUMNS: Column<TransferRow>[] = [
  {
    header: "Receipt",
    cell: ({ receipt, channel, paidAt, reference }) => (
      <>
        {reference ? <PaymentLink reference={reference}>{receipt}</PaymentLink> : receipt}
        <span className={NOTE}>
          {CHANNELS[channel]}, <Time at={paidAt} />
        </span>
      </>
    ),
  },
  {
    header: "From",
    cell: ({ payer, account, channel }) => (
      <>
        <bdi>{payer}</bdi>
        {channel === "paybill" && (
          <span className={NOTE}>{account ? `Typed “${account}”` : "Typed no account"}</span>
        )}
      </>
    ),
  },
  {
    header: "Amount",
    numeric: true,
    cell: ({ amount, reversedAmount, status }) => (
      <>
        {shillings(amount)}
        {reversedAmount > 0 && status !== "reversed" && (
          <span className={NOTE}>{shillings(reversedAmount)} went back</span>
        )}
      </>
    ),
  },
  { header: "Customer", cell: (transfer) => <Owner {...transfer} /> },
  { header: "Actions", hideHeader: true, cell: (row) => <TransferActions transfer={row} /> },
];

export function Transfers(): ReactNode {
  const [{ status = "unmatched", ...filters }, setFilters] = useFilters();
  const query = useOperator<TransfersReply>("/transfers", {
    ...filters,
    status: status === "all" ? undefined : status,
  });
  const isWorkList = status === "unmatched" && !filters.search && !filters.channel;
  return (
    <>
      <Tabs
        label="Show"
        name="status"
        options={{ unmatched: "Unmatched", booked: "Booked", all: "All" }}
      />
      <FilterBar>
        <SearchFilter label="Search transfers" placeholder="Receipt, payer, account or amount" />
        <SelectFilter label="Paid by" name="channel" options={CHANNELS} all="Any way" />
      </FilterBar>
      <Loaded query={query} label="transfers">
        {({ data, paging, unmatched }) => (
          <>
            {unmatched.count > 0 && (
              <p className="text-sm">
                Unmatched: <strong>{shillings(unmatched.amount)}</strong> in{" "}
                {countOf(unmatched.count, "payment")}.
              </p>
            )}
            <Table
              label="Transfers"
              rows={data}
              rowKey={({ receipt }) => receipt}
              columns={COLUMNS}
              empty={isWorkList ? "No money is unmatched." : "No transfers to show."}
            />
            <Pager paging={paging} onPage={(page) => setFilters({ page })} />
          </>
        )}
      </Loaded>
    </>
  );
}
