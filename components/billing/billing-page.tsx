"use client";

import { useQuery } from "@tanstack/react-query";
import { useSearchParams } from "next/navigation";
import { type ReactNode, useCallback, useRef, useState } from "react";
import { formatFor } from "@/components/format";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { Toast } from "@/components/ui/toast";
import { useFocusNearby } from "@/components/ui/use-focus-nearby";
import { useReady } from "@/components/ui/use-ready";
import { type Billing, BillingContext, type BillingSetup } from "./context";
import { LazyTaskDialog } from "./lazy-task-dialog";
import { fetchOverview, type Overview } from "./overview/load";
import { OverviewSections } from "./overview/sections";
import { firstTask, type Task } from "./task";

const FRESH_FOR_MS = 15_000;

interface BillingPageProps {
  setup: BillingSetup;
  overview: Overview;
  /** When the server read `overview`. The back button can bring up an old one. */
  readAt: number;
}

export function BillingPage({ setup, overview, readAt }: BillingPageProps): ReactNode {
  const { organizationId } = setup;
  const ready = useReady();
  const [message, setMessage] = useState("");
  const clearMessage = useCallback(() => setMessage(""), []);
  const { data, error, refetch, isFetching } = useQuery({
    // The back button brings the props of the first visit, and by them finds what was seen last.
    queryKey: ["overview", organizationId, readAt],
    queryFn: ({ signal }) => fetchOverview(organizationId, overview.paybill !== null, signal),
    initialData: overview,
    initialDataUpdatedAt: readAt,
    staleTime: FRESH_FOR_MS,
    refetchOnWindowFocus: "always",
  });
  const area = useRef<HTMLDivElement>(null);
  useFocusNearby(area);
  const query = useSearchParams();
  const [task, setTask] = useState(() => firstTask(query, data.subscription));

  function show(next: Task | null): void {
    // A dialog says what a payment will do, so it must not go by a page left open for hours.
    if (next && !task) void refetch();
    clearMessage();
    setTask(next);
    keepInAddress(organizationId, next);
  }

  const billing: Billing = {
    ...setup,
    ...data,
    ...formatFor(data.subscription.currency),
    open: show,
    close: () => show(null),
    refresh: refetch,
    announce: setMessage,
  };
  const retry = (
    <Button size="small" busy={isFetching} onClick={() => refetch()}>
      Refresh
    </Button>
  );
  return (
    <BillingContext value={billing}>
      {error && (
        <Notice tone="warn" title="This page may be out of date" action={retry} className="mb-4">
          {error.message}
        </Notice>
      )}
      <div ref={area}>
        <fieldset role="none" disabled={!ready} className="min-w-0">
          <OverviewSections following={task?.kind === "follow" ? task.reference : null} />
        </fieldset>
        {task && <LazyTaskDialog task={task} />}
      </div>
      <Toast message={ready ? message : "Loading…"} onExpire={clearMessage} />
    </BillingContext>
  );
}

/** A payment being followed stays in the address, so that a reload comes back to it. */
function keepInAddress(organizationId: string, task: Task | null): void {
  if (location.pathname !== "/billing") return;
  const query = new URLSearchParams({ org: organizationId });
  if (task?.kind === "follow") query.set("reference", task.reference);
  if (location.search !== `?${query}`) history.replaceState(null, "", `?${query}`);
}
