"use client";

import type { ReactNode } from "react";
import type { FlagView } from "@/lib/contract/operator/work";
import { ActionDialog } from "../parts/action-dialog";
import { Tabs } from "../parts/filters";
import { inWords } from "../parts/in-words";
import { CustomerLink, PaymentLink } from "../parts/links";
import { PagedTable } from "../parts/route-tables";
import type { Column } from "../parts/table";
import { Time } from "../parts/time";

export function ResolveFlag({ flag }: { flag: FlagView }): ReactNode {
  return (
    <ActionDialog
      needs="support"
      opener="Resolve"
      subject={[inWords(flag.kind), flag.organizationName].filter(Boolean).join(", ")}
      title="Resolve this flag"
      action="Resolve"
      path={`/flags/${encodeURIComponent(flag.key)}/resolve`}
      done="The flag is resolved."
    >
      <p className="text-sm">{flag.message}</p>
      <p className="text-sm text-muted">This only takes it off the list. No money moves.</p>
    </ActionDialog>
  );
}

const COLUMNS: Column<FlagView>[] = [
  {
    header: "Flag",
    cell: ({ kind, message }) => (
      <>
        <p className="font-medium">{inWords(kind)}</p>
        <p className="max-w-prose font-normal text-muted">{message}</p>
      </>
    ),
  },
  {
    header: "Customer",
    cell: ({ organizationId: id, organizationName: name }) =>
      id && name && <CustomerLink id={id} name={name} />,
  },
  {
    header: "Payment",
    // Without a customer, it is a payment that only the gateway knows.
    cell: ({ reference, organizationId }) =>
      reference && organizationId ? <PaymentLink reference={reference} /> : reference,
  },
  { header: "Raised", cell: ({ createdAt }) => <Time at={createdAt} /> },
  {
    header: "Actions",
    hideHeader: true,
    cell: (flag) => !flag.resolvedAt && <ResolveFlag flag={flag} />,
  },
];

export function Flags(): ReactNode {
  return (
    <>
      <Tabs label="Status" name="status" options={{ open: "Open", closed: "Resolved" }} />
      <PagedTable
        path="/flags"
        label="Flags"
        rowKey={({ key }) => key}
        columns={COLUMNS}
        empty="No flags."
      />
    </>
  );
}
