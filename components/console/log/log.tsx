"use client";

import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import type { ActionView } from "@/lib/contract/operator/log";
import { DayFilter, FilterBar, SearchFilter, SelectFilter } from "../parts/filters";
import { CustomerLink } from "../parts/links";
import { PagedTable } from "../parts/route-tables";
import type { Column } from "../parts/table";
import { Time } from "../parts/time";
import { useFilters } from "../parts/use-filters";

const DOERS = { staff: "Staff", key: "Service key", command: "Command line" };
const OUTCOMES = { done: "Done", refused: "Refused", failed: "Failed", unknown: "Unknown" };
const TONES = { done: "good", refused: "warn", failed: "bad", unknown: "neutral" } as const;

const COLUMNS: Column<ActionView>[] = [
  { header: "What", cell: (entry) => <What entry={entry} /> },
  {
    header: "Who",
    cell: ({ by }) => (
      <>
        <span className="wrap-anywhere">{by.name}</span>
        {by.type !== "staff" && <span className="block text-xs text-muted">{DOERS[by.type]}</span>}
      </>
    ),
  },
  {
    header: "Why",
    cell: ({ reason }) => reason && <span className="wrap-anywhere">{reason}</span>,
  },
  { header: "When", cell: ({ createdAt }) => <Time at={createdAt} /> },
  {
    header: "Outcome",
    cell: ({ outcome }) => <Badge tone={TONES[outcome]}>{OUTCOMES[outcome]}</Badge>,
  },
];

function What({ entry }: { entry: ActionView }): ReactNode {
  const { summary, action, input, code, organizationId, organizationName } = entry;
  const about = [input.name, input.email, input.code].find((value) => typeof value === "string");
  const facts = Object.entries({ ...input, refusal: code ?? undefined }).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}: ${JSON.stringify(value)}`,
  );
  return (
    <div className="max-w-md">
      <details>
        <summary className="py-0.5 font-medium marker:text-muted">{summary}</summary>
        <p className="my-1.5 rounded-lg bg-sunken p-2.5 font-mono text-xs font-normal whitespace-pre-wrap wrap-anywhere">
          {[action, ...facts].join("\n")}
        </p>
      </details>
      {organizationId ? (
        <CustomerLink id={organizationId} name={organizationName ?? organizationId} />
      ) : (
        <span className="font-normal text-muted wrap-anywhere">{about}</span>
      )}
    </div>
  );
}

export function Log(): ReactNode {
  const [filters, setFilters] = useFilters();

  const showAll = (
    <Button size="small" onClick={() => setFilters({ byId: null, organizationId: null })}>
      Show all
    </Button>
  );
  return (
    <>
      <FilterBar>
        <SearchFilter label="Search the log" placeholder="A person, an action or a reason" />
        <SelectFilter label="By" name="by" options={DOERS} all="Anyone" />
        <SelectFilter label="Outcome" name="outcome" options={OUTCOMES} all="Any" />
        <DayFilter label="From (UTC)" name="from" />
        <DayFilter label="To (UTC)" name="to" />
      </FilterBar>
      {(filters.byId || filters.organizationId) && (
        <Notice action={showAll}>
          Only the entries of one {filters.byId ? "person or key" : "customer"} are shown.
        </Notice>
      )}
      <PagedTable
        path="/log"
        label="Actions"
        rowKey={({ id }) => id}
        columns={COLUMNS}
        empty="No entry matches."
      />
    </>
  );
}
