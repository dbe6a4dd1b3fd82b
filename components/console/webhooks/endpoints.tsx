"use client";

import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { Copyable } from "@/components/ui/copyable";
import { Field } from "@/components/ui/field";
import type { EndpointView, NewEndpoint } from "@/lib/contract/operator/webhooks";
import { countOf } from "@/lib/pricing/money";
import { ActionDialog } from "../parts/action-dialog";
import { ListTable } from "../parts/route-tables";
import type { Column } from "../parts/table";

export function AddEndpoint(): ReactNode {
  return (
    <ActionDialog<{ data: NewEndpoint }>
      needs="admin"
      primary
      opener="Add an endpoint"
      title="Add an endpoint"
      action="Add"
      path="/webhooks"
      result={({ data }) => (
        <>
          <p className="text-sm">This secret signs its webhooks. It is not shown again.</p>
          <Copyable name="secret" text={data.secret} />
        </>
      )}
    >
      {(errors) => (
        <Field
          label="Address"
          name="url"
          type="url"
          required
          hint="Every event of every customer is posted here."
          error={errors.url}
        />
      )}
    </ActionDialog>
  );
}

function Actions({ id, url }: EndpointView): ReactNode {
  return (
    <>
      <ActionDialog<{ data: { queued: number } }>
        needs="admin"
        opener="Replay"
        subject={url}
        title="Send events again"
        action="Replay"
        path="/webhooks/replays"
        body={({ since }) => ({ endpoint: id, since, undelivered: !since })}
        done={({ data }) => `${countOf(data.queued, "event")} queued.`}
      >
        {(errors) => (
          <Field
            label="Every event since"
            name="since"
            type="date"
            hint="A day in UTC. Leave it empty to send only those that were not accepted."
            error={errors.since}
          />
        )}
      </ActionDialog>
      <ActionDialog
        needs="admin"
        opener="Remove"
        subject={url}
        title="Remove this endpoint"
        action="Remove"
        danger
        method="DELETE"
        path={`/webhooks/${id}`}
        done="The endpoint is removed."
      >
        <p className="text-sm">Nothing more is sent to {url}, not even events that are waiting.</p>
      </ActionDialog>
    </>
  );
}

const COLUMNS: Column<EndpointView>[] = [
  { header: "Address", cell: ({ url }) => url },
  {
    header: "Not accepted",
    numeric: true,
    cell: ({ undelivered }) => countOf(undelivered, "event"),
  },
  { header: "Actions", hideHeader: true, cell: (endpoint) => <Actions {...endpoint} /> },
];

export function Endpoints(): ReactNode {
  return (
    <Card title="Endpoints">
      <ListTable
        path="/webhooks"
        label="Webhook endpoints"

        rowKey={({ id }) => id}
        columns={COLUMNS}
        empty="No endpoints."
      />
    </Card>
  );
}
