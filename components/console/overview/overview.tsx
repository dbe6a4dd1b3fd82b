"use client";

import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { ButtonLink } from "@/components/ui/button-link";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/loaded";
import type { OverviewReport } from "@/lib/contract/operator/reports";
import { countOf, formatCount, sum } from "@/lib/pricing/money";
import { useCurrency } from "../parts/currency";
import { Stat, Stats } from "../parts/stat";
import { useOperator } from "../parts/use-operator";
import { Chores } from "./chores";
import { MonthChart, type Series } from "./month-chart";
import { Shares } from "./shares";

const STRIPED = "bg-[repeating-linear-gradient(135deg,currentColor_0_2px,transparent_2px_4px)]";

const TOTAL: Series[] = [{ field: "end", label: "Monthly recurring revenue", fill: "bg-brand" }];

const MOVEMENTS: Series[] = [
  { field: "new", label: "New", fill: "bg-good" },
  { field: "expansion", label: "Expansion", fill: `text-good ${STRIPED}` },
  { field: "reactivation", label: "Reactivation", fill: "bg-brand" },
  { field: "contraction", label: "Contraction", fill: `text-bad ${STRIPED}`, loss: true },
  { field: "churn", label: "Churn", fill: "bg-bad", loss: true },
];

const OUTCOMES = [
  { outcome: "recovered", label: "Paid since", fill: "bg-good" },
  { outcome: "open", label: "Still in grace", fill: "bg-warn" },
  { outcome: "lost", label: "Suspended or ended", fill: "bg-bad" },
] as const;

export function Overview(): ReactNode {
  const { currency } = useCurrency();
  const query = useOperator<{ data: OverviewReport }>("/reports/overview", { currency });
  return (
    <Loaded query={query} label="overview">
      {({ data }) => (
        <>
          <Chores chores={data.chores} />
          <Headlines {...data} />
          <Charts {...data} />
        </>
      )}
    </Loaded>
  );
}

function Headlines(report: OverviewReport): ReactNode {
  const { currency, recurring, organizations, collected, recovery, days } = report;
  const { money } = formatFor(currency);
  const decided = recovery.recovered.count + recovery.lost.count;
  return (
    <Stats>
      <Stat
        label="Monthly recurring revenue"
        value={money(recurring.monthly)}
        hint={`VAT included. ${recurring.ending > 0 ? money(recurring.ending) : "None"} of it is cancelled and will not renew.`}
      />
      <Stat
        label="Subscribers"
        value={formatCount(organizations.active + organizations.past_due)}
        hint={`Active or past due. ${formatCount(organizations.trial)} more on trial.`}
      />
      <Stat
        label={`Collected in ${days} days`}
        value={money(sum(collected.map(({ amount }) => amount)))}
        hint="Before refunds and fees."
      />
      <Stat
        label="Renewals recovered"
        value={decided > 0 ? `${Math.round((100 * recovery.recovered.count) / decided)}%` : "–"}
        hint={
          decided > 0
            ? `${formatCount(recovery.recovered.count)} of ${formatCount(decided)}, not counting those in grace.`
            : "None has been recovered or lost."
        }
      />
    </Stats>
  );
}

function Charts({ currency, months, collected, recovery, days }: OverviewReport): ReactNode {
  const { money } = formatFor(currency);
  const asTable = (
    <ButtonLink
      href={`/console/finance?report=revenue&currency=${currency}`}
      variant="quiet"
      size="small"
    >
      As a table
    </ButtonLink>
  );
  return (
    <div className="grid gap-4 lg:grid-cols-2">
      <Card title="Recurring revenue" action={asTable}>
        <MonthChart label="Recurring revenue by month" series={TOTAL} {...{ months, money }} />
      </Card>
      <Card title="Movements">
        <MonthChart label="Movements by month" series={MOVEMENTS} {...{ months, money }} />
      </Card>
      <Card title="Collected by method" description={`In the last ${days} days.`}>
        <Shares
          empty="No money has come in."
          shares={collected.map(({ method, count, amount }) => ({
            label: method,
            note: countOf(count, "payment"),
            size: amount,
            value: money(amount),
          }))}
        />
      </Card>
      <Card title="Renewals with a failed try" description={`In the last ${days} days.`}>
        <Shares
          empty="No automatic try has failed."
          shares={OUTCOMES.map(({ outcome, ...look }) => ({
            ...look,
            note: countOf(recovery[outcome].count, "renewal"),
            size: recovery[outcome].count,
            value: money(recovery[outcome].amount),
          }))}
        />
      </Card>
    </div>
  );
}
