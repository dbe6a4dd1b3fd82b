"use client";

import { useQuery, useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { apiData } from "@/components/api";
import { Loaded } from "@/components/ui/loaded";

const LISTS = "account-list";

interface ListProps<Item> {
  /** Its route under /v1, and what to call it. */
  name: "members" | "invitations" | "tokens" | "sessions";
  organizationId?: string;
  empty?: ReactNode;
  /** Gives a `Row`. */
  children(item: Item, all: Item[]): ReactNode;
}

/** A list from the API, with its loading, empty and error states. */
export function List<Item>({ name, organizationId, empty, children }: ListProps<Item>): ReactNode {
  const query = useQuery({
    queryKey: [LISTS, name, organizationId],
    queryFn: ({ signal }) => apiData<Item[]>(`/v1/${name}`, { organizationId, signal }),
  });
  return (
    <Loaded query={query} label={name}>
      {(data) =>
        data.length === 0 ? (
          empty
        ) : (
          <ul className="divide-y divide-line">{data.map((item) => children(item, data))}</ul>
        )
      }
    </Loaded>
  );
}

/** Gives a function that loads the lists on the page again. */
export function useReloadLists(): () => Promise<void> {
  const client = useQueryClient();
  return () => client.invalidateQueries({ queryKey: [LISTS] });
}

interface RowProps {
  title: string;
  badges?: ReactNode;
  detail: ReactNode;
  /** Its actions, or why there are none. */
  children?: ReactNode;
}

export function Row({ title, badges, detail, children }: RowProps): ReactNode {
  return (
    <li className="flex flex-wrap items-center justify-between gap-x-6 gap-y-2 py-3 first:pt-1 last:pb-0">
      <div className="min-w-0 flex-1 basis-56">
        <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
          <span className="min-w-0 font-medium">{title}</span>
          {badges}
        </p>
        <p className="mt-0.5 text-sm text-muted">{detail}</p>
      </div>
      <div className="flex flex-wrap items-center gap-2 text-sm text-muted empty:hidden">
        {children}
      </div>
    </li>
  );
}
