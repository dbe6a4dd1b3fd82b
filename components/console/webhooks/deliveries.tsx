"use client";

import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import type { DeliveryList, EndpointView } from "@/lib/contract/operator/webhooks";
import { ActionDialog } from "../parts/action-dialog";
import { FilterBar, SelectFilter } from "../parts/filters";
import { inWords } from "../parts/in-words";
import { CustomerLink } from "../parts/links";
import { PagedTable } from "../parts/route-tables";
import type { Column } from "../parts/table";
import { useOperator } from "../parts/use-operator";

type Delivery = DeliveryList["data"][number];

const TONES = { delivered: "good", waiting: "warn", given_up: "bad" } as const;

const columnsFor = (urls: Record<string, string>): Column<Delivery>[] => [
  {
    header: "Event",
    cell: ({ type, eventId, organizationId }) => (
      <>
        <CustomerLink id={organizationId} name={type} />
        <p className="text-xs font-normal text-muted">{eventId}</p>
      </>
    ),
  },
  { header: "Endpoint", cell: ({ endpointId }) => urls[endpointId] },
  { header: "Status", cell: ({ status }) => <Badge tone={TONES[status]}>{inWords(status)}</Badge> },
  { header: "Last result", cell: ({ lastResult }) => lastResult },
  { header: "Tries", numeric: true, cell: ({ attempts }) => attempts },
  {
    header: "Actions",
    hideHeader: true,
    cell: ({ eventId, endpointId }) => (
      <ActionDialog
        needs="admin"
        opener="Replay"
        subject={eventId}
        title="Send this event again"
        action="Replay"
        path="/webhooks/replays"
        body={() => ({ event: eventId, endpoint: endpointId })}
        done="The event is queued."
      />
    ),
  },
];

export function Deliveries(): ReactNode {
  const endpoints = useOperator<{ data: EndpointView[] }>("/webhooks").data?.data ?? [];
  const urls = Object.fromEntries(endpoints.map(({ id, url }) => [id, url]));
  return (
    <Card title="Deliveries" className="space-y-4">
      <FilterBar>
        <SelectFilter label="Endpoint" name="endpoint" all="Any" options={urls} />
        <SelectFilter
          label="Show"
          name="undelivered"
          all="All"
          options={{ true: "Not accepted" }}
        />
      </FilterBar>
      <PagedTable
        path="/webhooks/deliveries"
        label="Webhook deliveries"
        rowKey={({ eventId, endpointId }) => eventId + endpointId}
        columns={columnsFor(urls)}
        empty="No deliveries."
      />
    </Card>
  );
}
