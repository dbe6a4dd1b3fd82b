"use client";

import type { ReactNode } from "react";
import { serverTime } from "@/components/api";
import { formatFor } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import type { DisputeList } from "@/lib/contract/operator/work";
import { HOUR_MS } from "@/lib/pricing/calendar";
import { countOf } from "@/lib/pricing/money";
import { Tabs } from "../parts/filters";
import { inWords } from "../parts/in-words";
import { CustomerLink, PaymentLink } from "../parts/links";
import { PagedTable } from "../parts/route-tables";
import type { Column } from "../parts/table";

type Dispute = DisputeList["data"][number];

function Standing({ status, dueAt, reopened }: Dispute): ReactNode {
  if (status !== "open")
    return <Badge tone={status === "lost" ? "bad" : "neutral"}>{inWords(status)}</Badge>;
  const state = reopened ? "Reopened" : "Open";
  if (!dueAt) return <Badge tone="warn">{state}</Badge>;
  const hours = Math.floor((Date.parse(dueAt) - serverTime()) / HOUR_MS);
  const left = hours < 48 ? countOf(hours, "hour") : countOf(Math.floor(hours / 24), "day");
  return (
    <Badge tone={hours < 24 ? "bad" : "warn"}>
      {state}, {hours < 0 ? "deadline passed" : `${hours === 0 ? "under an hour" : left} left`}
    </Badge>
  );
}

const COLUMNS: Column<Dispute>[] = [
  {
    header: "Customer",
    cell: (row) => <CustomerLink id={row.organizationId} name={row.organizationName} />,
  },
  { header: "Payment", cell: ({ reference }) => <PaymentLink reference={reference} /> },
  { header: "Status", cell: (row) => <Standing {...row} /> },
  {
    header: "Answer by",
    cell: ({ dueAt, currency }) => dueAt && formatFor(currency).dateTime(dueAt),
  },
  { header: "Amount", numeric: true, cell: (row) => formatFor(row.currency).money(row.amount) },
];

export function Disputes(): ReactNode {
  return (
    <>
      <Tabs label="Status" name="status" options={{ open: "Open", closed: "Closed" }} />
      <PagedTable
        path="/disputes"
        label="Disputes"
        rowKey={(row) => row.reference + row.gatewayId}
        columns={COLUMNS}
        empty="No disputes."
      />
    </>
  );
}
