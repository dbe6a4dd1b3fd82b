"use client";

import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/loaded";
import type { CustomerView } from "@/lib/contract/operator/customers";
import type { EntryType, Timeline as Reply } from "@/lib/contract/operator/timeline";
import { SelectFilter } from "../parts/filters";
import { Pager } from "../parts/pager";
import { useFilters } from "../parts/use-filters";
import { useOperator } from "../parts/use-operator";
import { wordEntry } from "./entries";

const TYPES: Record<EntryType, string> = {
  payment: "Payments",
  invoice: "Invoices",
  event: "Events",
  mail: "Mail",
  action: "Staff actions",
};

export function Timeline({ customer }: { customer: CustomerView }): ReactNode {
  const [{ type, page }, setFilters] = useFilters();
  const query = useOperator<Reply>(`/organizations/${customer.id}/timeline`, { type, page });
  const format = formatFor(customer.currency);
  return (
    <Card title="Timeline" className="space-y-4">
      <SelectFilter label="Show" name="type" all="Everything" options={TYPES} />
      <Loaded query={query} label="timeline">
        {({ data, paging }) => (
          <>
            {data.length === 0 && <p className="text-sm text-muted">Nothing yet.</p>}
            <ol className="divide-y divide-line text-sm empty:hidden">
              {data.map((entry) => {
                const { kind, title, detail, badge, actions } = wordEntry(entry, format);
                return (
                  <li key={entry.id} className="flex flex-wrap items-center gap-x-4 gap-y-2 py-3">
                    <div className="min-w-0 flex-1 basis-64">
                      <p className="text-xs text-muted">
                        {kind} · <time dateTime={entry.at}>{format.dateTime(entry.at)}</time>
                      </p>
                      <p className="mt-0.5 flex flex-wrap items-center gap-x-2 gap-y-1">
                        <span className="min-w-0 font-medium">{title}</span> {badge}
                      </p>
                      <p className="text-muted">{detail.filter(Boolean).join(" · ")}</p>
                    </div>
                    {actions && <div className="flex flex-wrap gap-2 empty:hidden">{actions}</div>}
                  </li>
                );
              })}
            </ol>
            <Pager paging={paging} onPage={(next) => setFilters({ page: next })} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
