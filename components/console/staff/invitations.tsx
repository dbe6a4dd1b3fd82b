"use client";

import type { ReactNode } from "react";
import { EmailField } from "@/components/identity/fields";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import type { StaffInvitationView } from "@/lib/contract/operator/staff";
import { ActionDialog } from "../parts/action-dialog";
import { Pick } from "../parts/pick";
import { ListTable } from "../parts/route-tables";
import type { Column } from "../parts/table";
import { Time } from "../parts/time";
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
  return (
    <Card title="Invitations">
      <ListTable
        path={PATH}
        label="Open invitations"

        rowKey={({ id }) => id}
        columns={COLUMNS}
        empty="No invitation is waiting."
      />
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
