"use client";

import Link from "next/link";
import type { ReactNode } from "react";
import { Copyable } from "@/components/ui/copyable";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import type { IssuedKey, KeyView } from "@/lib/contract/operator/staff";
import { ActionDialog } from "../parts/action-dialog";
import { Pick } from "../parts/pick";
import { ListTable } from "../parts/route-tables";
import type { Column } from "../parts/table";
import { Time } from "../parts/time";

const SCOPES = {
  entitlements: {
    label: "Entitlements",
    hint: "Asks whether an organization has access, and nothing else.",
  },
  read: { label: "Read", hint: "Also reads customers, payments, reports and the log." },
  write: {
    label: "Write",
    hint: "Also refunds and changes prices. It cannot manage staff or keys.",
  },
};

const COLUMNS: Column<KeyView>[] = [
  {
    header: "Name",
    cell: ({ id, name, hint }) => (
      <>
        <Link href={`/console/log?byId=${id}`} prefetch={false} className="link">
          {name}
        </Link>{" "}
        <span className="font-mono text-xs font-normal text-muted">…{hint}</span>
      </>
    ),
  },
  { header: "Scope", cell: ({ scope }) => SCOPES[scope].label },
  { header: "Created", cell: ({ createdAt }) => <Time at={createdAt} /> },
  {
    header: "Last used",
    cell: ({ lastUsedAt }) => (lastUsedAt ? <Time at={lastUsedAt} /> : "Never"),
  },
  {
    header: "Actions",
    hideHeader: true,
    cell: ({ id, name }) => (
      <ActionDialog
        opener="Revoke"
        subject={name}
        title={`Revoke “${name}”?`}
        action="Revoke key"
        path={`/keys/${id}`}
        method="DELETE"
        danger
        done="The key is revoked."
      >
        <p>Whatever uses it is refused from its next request. This cannot be undone.</p>
      </ActionDialog>
    ),
  },
];

export function Keys(): ReactNode {
  return (
    <ListTable
      path="/keys"
      label="Service keys"

      rowKey={({ id }) => id}
      columns={COLUMNS}
      empty="No keys yet. Create one for each program that calls the API."
    />
  );
}

export function CreateKey(): ReactNode {
  const shownOnce = ({ data }: { data: IssuedKey }): ReactNode => (
    <>
      <Notice tone="warn">Copy the key now. It is not shown again.</Notice>
      <Copyable name="key" text={data.key} />
    </>
  );
  return (
    <ActionDialog
      opener="New key"
      primary
      needs="admin"
      title="New service key"
      action="Create key"
      path="/keys"
      result={shownOnce}
    >
      {(errors) => (
        <>
          <Field
            label="Name"
            name="name"
            hint="What will use it."
            autoComplete="off"
            required
            error={errors.name}
          />
          <Pick legend="Scope" name="scope" options={SCOPES} initial="entitlements" />
        </>
      )}
    </ActionDialog>
  );
}
