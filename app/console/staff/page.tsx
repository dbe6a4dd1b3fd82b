import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { InviteStaff, StaffInvitations } from "@/components/console/staff/invitations";
import { StaffMembers } from "@/components/console/staff/members";

export const metadata = { title: "Staff" };

export default function StaffPage(): ReactNode {
  return (
    <ConsolePage
      title="Staff"
      description="The people who can open this console."
      action={<InviteStaff />}
    >
      <StaffMembers />
      <StaffInvitations />
    </ConsolePage>
  );
}
