"use client";

import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import type { RenewalList } from "@/lib/contract/operator/customers";
import { ExtendGrace } from "../customers/actions/extend-grace";
import { PayLink } from "../customers/actions/pay-link";
import { howItIsPaid } from "../customers/cards";
import { Contact, planOf } from "../customers/labels";
import { Tabs } from "../parts/filters";
import { CustomerLink } from "../parts/links";
import { PagedTable } from "../parts/route-tables";
import type { Column } from "../parts/table";

type Row = RenewalList["data"][number];

const customer = (under: (row: Row) => ReactNode): Column<Row> => ({
  header: "Customer",
  cell: (row) => (
    <>
      <CustomerLink id={row.id} name={row.name} />
      <p className="font-normal text-muted">{under(row)}</p>
    </>
  ),
});

const CONTACT: Column<Row> = {
  header: "Contact",
  cell: ({ contact }) => <Contact contact={contact} />,
};

const DUE: Column<Row>[] = [
  { header: "Due", numeric: true, cell: (row) => formatFor(row.currency).date(row.dueAt) },
  { header: "Amount", numeric: true, cell: (row) => formatFor(row.currency).money(row.amountDue) },
];

function whatComesNext({ graceEndsAt, endsAt, currency }: Row): ReactNode {
  const { date } = formatFor(currency);
  return graceEndsAt ? `Access until ${date(graceEndsAt)}` : endsAt && `Ends ${date(endsAt)}`;
}

const UNPAID: Column<Row>[] = [
  customer(({ nextCharge }) => nextCharge && (nextCharge.failureReason ?? howItIsPaid(nextCharge))),
  CONTACT,
  ...DUE,
  { header: "If unpaid", cell: whatComesNext },
  {
    header: "Actions",
    hideHeader: true,
    cell: (row) => (
      <>
        <PayLink customer={row} subject={row.name} />
        <ExtendGrace customer={row} subject={row.name} />
      </>
    ),
  },
];

const AHEAD: Column<Row>[] = [
  customer(
    (row) => `${row.status === "trial" ? "Trial, then " : ""}${planOf(row.nextCharge ?? row)}`,
  ),
  CONTACT,
  { header: "Paid by", cell: ({ nextCharge }) => nextCharge && howItIsPaid(nextCharge) },
  ...DUE,
];

export function PastDue(): ReactNode {
  return (
    <>
      <Tabs
        label="Status"
        name="status"
        options={{ past_due: "In grace", suspended: "Suspended" }}
      />
      <PagedTable
        path="/past-due"
        label="Unpaid renewals"
        rowKey={({ id }) => id}
        columns={UNPAID}
        empty="Nobody is here."
      />
    </>
  );
}

export function RenewalsAhead(): ReactNode {
  return (
    <>
      <Tabs
        label="How far ahead"
        name="days"
        options={{ 7: "7 days", 30: "30 days", 90: "90 days" }}
      />
      <PagedTable
        path="/renewals"
        label="Renewals"
        rowKey={({ id }) => id}
        columns={AHEAD}
        empty="No renewal falls due in that time."
      />
    </>
  );
}
