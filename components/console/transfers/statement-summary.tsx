import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Notice } from "@/components/ui/notice";
import type { StatementResult } from "@/lib/contract/operator/transfers";
import { formatMoment } from "@/lib/pricing/calendar";
import { countOf, formatCount } from "@/lib/pricing/money";
import { Stat, Stats } from "../parts/stat";
import { type Column, Table } from "../parts/table";
import { shillings } from "./words";

type Payment = StatementResult["payments"][number];

// The statement's own zone, so that a row can be found in the file.
const momentOf = (time: string): string =>
  formatMoment(new Date(time), "KES").replace(/ Nairobi time$/, "");

const COLUMNS: Column<Payment>[] = [
  { header: "Receipt", cell: ({ receipt }) => <span className="font-mono">{receipt}</span> },
  { header: "Nairobi time", cell: ({ paidAt }) => momentOf(paidAt) },
  { header: "From", cell: ({ payer }) => payer },
  { header: "Account typed", cell: ({ account }) => account },
  { header: "Amount", numeric: true, cell: ({ amount }) => shillings(amount) },
  {
    header: "Match",
    cell: ({ outcome }) =>
      outcome === "booked" ? (
        <Badge tone="good">Matched</Badge>
      ) : (
        <Badge tone="warn">Unmatched</Badge>
      ),
  },
];

export function StatementFigures({ result }: { result: StatementResult }): ReactNode {
  const { dryRun, booked, unmatched, duplicates, ignored, amounts, reversals, warnings } = result;
  const others = [
    amounts.charges > 0 && `${shillings(amounts.charges)} of charges`,
    reversals.booked > 0 &&
      `${countOf(reversals.booked, "reversal")} ${dryRun ? "to book" : "booked"}`,
  ].filter(Boolean);
  return (
    <>
      <Stats>
        <Stat
          label={dryRun ? "To book" : "Booked"}
          value={formatCount(booked)}
          hint={shillings(amounts.booked)}
        />
        <Stat
          label="Unmatched"
          value={formatCount(unmatched)}
          hint={shillings(amounts.unmatched)}
          tone={unmatched > 0 ? "warn" : "neutral"}
        />
        <Stat label="Known already" value={formatCount(duplicates)} hint="Not booked again" />
        <Stat label="Other rows" value={formatCount(ignored)} hint={others.join(", ")} />
      </Stats>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
    </>
  );
}

export function NewPayments({ result }: { result: StatementResult }): ReactNode {
  const { payments, from, to, booked, unmatched } = result;
  const more = booked + unmatched > payments.length;
  return (
    <>
      {from && to && (
        <p className="text-sm text-muted">
          Its payments run from {momentOf(from)} to {momentOf(to)}.
          {more && ` These are the first ${payments.length} new ones.`}
        </p>
      )}
      <Table
        label="New payments"
        rows={payments}
        rowKey={({ receipt }) => receipt}
        columns={COLUMNS}
        empty="This statement has no new payments."
      />
    </>
  );
}
