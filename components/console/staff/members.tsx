"use client";

import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import type { StaffView } from "@/lib/contract/operator/staff";
import { ActionDialog } from "../parts/action-dialog";
import { Pick } from "../parts/pick";
import { ListTable } from "../parts/route-tables";
import { useStaff } from "../parts/staff";
import type { Column } from "../parts/table";
import { STAFF_ROLES } from "./roles";

const COLUMNS: Column<StaffView>[] = [
  {
    header: "Person",
    cell: ({ name, email, disabled }) => (
      <>
        <span className="font-medium">{name ?? email}</span>{" "}
        {disabled && <Badge tone="bad">Disabled</Badge>}
        {name && <span className="block font-normal text-muted">{email}</span>}
      </>
    ),
  },
  { header: "Role", cell: ({ role }) => STAFF_ROLES[role].label },
  {
    header: "Authenticator app",
    cell: ({ hasAuthenticator }) =>
      hasAuthenticator ? <Badge tone="good">Set up</Badge> : <Badge tone="warn">Not set up</Badge>,
  },
  { header: "Actions", hideHeader: true, cell: (member) => <Actions member={member} /> },
];

export function StaffMembers(): ReactNode {
  return <ListTable path="/staff" label="Staff" rowKey={({ id }) => id} columns={COLUMNS} />;
}

function Actions({
  member: { id, email, role, hasAuthenticator },
}: {
  member: StaffView;
}): ReactNode {
  const isSelf = useStaff().id === id;
  // The navigation was rendered for their old role, so load the console afresh.
  const onDone = (): void => void (isSelf && location.assign("/console"));
  const shared = { subject: email, path: `/staff/${id}`, onDone };
  return (
    <>
      <ActionDialog
        {...shared}
        opener="Change role"
        title={`Role of ${email}`}
        action="Save role"
        method="PATCH"
        done="The role is changed."
      >
        <Pick legend="Role" name="role" options={STAFF_ROLES} initial={role} />
      </ActionDialog>
      {hasAuthenticator && !isSelf && (
        <ActionDialog
          {...shared}
          path={`/staff/${id}/authenticator`}
          opener="Reset app"
          title={`Reset the app of ${email}?`}
          action="Reset app"
          method="DELETE"
          danger
          done="Their authenticator app is reset."
        >
          <p>
            Whoever next signs in with their password can set up a new app. Make sure that the
            request came from them, by a call or in person, and not by mail alone.
          </p>
        </ActionDialog>
      )}
      <ActionDialog
        {...shared}
        opener="Remove"
        title={`Remove ${email}?`}
        action="Remove from staff"
        method="DELETE"
        danger
        done={`${email} is off the staff.`}
      >
        <p>
          They lose the console at once. Service keys go on working, so revoke any that they have
          seen.
        </p>
      </ActionDialog>
    </>
  );
}
