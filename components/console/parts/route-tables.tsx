"use client";

import type { ComponentProps, ReactNode } from "react";
import { Loaded } from "@/components/ui/loaded";
import type { Paging } from "@/lib/contract/fields";
import { Pager } from "./pager";
import { Table } from "./table";
import { useFilters } from "./use-filters";
import { useOperator } from "./use-operator";

type Props<Row> = Omit<ComponentProps<typeof Table<Row>>, "rows"> & { path: string };

/** A paged route as a table, with the filters that the address holds. */
export function PagedTable<Row>({ path, ...table }: Props<Row>): ReactNode {
  const [filters, setFilters] = useFilters();
  const query = useOperator<{ data: Row[]; paging: Paging }>(path, filters);
  return (
    <Loaded query={query} label={table.label.toLowerCase()}>
      {({ data, paging }) => (
        <>
          <Table {...table} rows={data} />
          <Pager paging={paging} onPage={(page) => setFilters({ page })} />
        </>
      )}
    </Loaded>
  );
}

/** A route that gives its whole list at once, as a table. */
export function ListTable<Row>({ path, ...table }: Props<Row>): ReactNode {
  const query = useOperator<{ data: Row[] }>(path);
  return (
    <Loaded query={query} label={table.label.toLowerCase()}>
      {({ data }) => <Table {...table} rows={data} />}
    </Loaded>
  );
}
