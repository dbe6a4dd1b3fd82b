"use client";

import type { ReactNode } from "react";
import { EmailField } from "@/components/identity/fields";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/loaded";
import type { StaffInvitationView } from "@/lib/contract/operator/staff";
import { ActionDialog } from "../parts/action-dialog";
import { Pick } from "../parts/pick";
import { type Column, Table } from "../parts/table";
import { Time } from "../parts/time";
import { useOperator } from "../parts/use-operator";
import { STAFF_ROLES } from "./roles";

const PATH = "/staff-invitations";

const COLUMNS: Column<StaffInvitationView>[] = [
  { header: "Address", cell: ({ email }) => email },
  { header: "Role", cell: ({ role }) => STAFF_ROLES[role].label },
  {
    header: "Expires",
    cell: ({ expired, expiresAt }) =>
      expired ? <Badge tone="warn">Expired</Badge> : <Time at={expiresAt} />,
  },
  {
    header: "Actions",
    hideHeader: true,
    cell: ({ id, email }) => (
      <ActionDialog
        opener="Withdraw"
        subject={email}
        title={`Withdraw the invitation of ${email}?`}
        action="Withdraw invitation"
        path={`${PATH}/${id}`}
        method="DELETE"
        danger
        done="The invitation is withdrawn."
      />
    ),
  },
];

export function StaffInvitations(): ReactNode {
  const query = useOperator<{ data: StaffInvitationView[] }>(PATH);
  return (
    <Card title="Invitations">
      <Loaded query={query} label="invitations">
        {({ data }) => (
          <Table
            label="Open invitations"
            rows={data}
            rowKey={({ id }) => id}
            columns={COLUMNS}
            empty="No invitation is waiting."
          />
        )}
      </Loaded>
    </Card>
  );
}

export function InviteStaff(): ReactNode {
  return (
    <ActionDialog
      opener="Invite"
      primary
      needs="admin"
      title="Invite to the staff"
      action="Send invitation"
      path={PATH}
      done="The invitation is on its way."
    >
      {(errors) => (
        <>
          <EmailField autoComplete="off" error={errors.email} />
          <Pick legend="Role" name="role" options={STAFF_ROLES} initial="viewer" />
        </>
      )}
    </ActionDialog>
  );
}
