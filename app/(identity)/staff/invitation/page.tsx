import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { currentUser } from "@/app/viewer";
import { STAFF_ROLES } from "@/components/console/staff/roles";
import { InvitedOnly } from "@/components/identity/invited-only";
import { JoinStaffForm } from "@/components/identity/join-staff-form";
import { PlainFrame } from "@/components/shell/plain-frame";
import { ButtonLink } from "@/components/ui/button-link";
import { staffOfferOfLink } from "@/lib/identity/staff/accept-invitation";
import { appContext } from "@/lib/runtime";

export const metadata = { title: "Invitation to the console" };

export default async function StaffInvitationPage(props: PageProps): Promise<ReactNode> {
  const { token = "" } = await readQuery(props);
  const ctx = appContext();
  const [offer, user] = await Promise.all([staffOfferOfLink(ctx, token), currentUser()]);
  if (!offer) {
    return (
      <PlainFrame
        title="This invitation no longer works"
        description="It has expired, was withdrawn or was already accepted. If you are not on the staff yet, ask for a new one."
      >
        <ButtonLink href="/console" variant="primary" className="w-full">
          Open the console
        </ButtonLink>
      </PlainFrame>
    );
  }
  const here = `/staff/invitation?${new URLSearchParams({ token })}`;
  const role = STAFF_ROLES[offer.role].label;
  return (
    <PlainFrame
      title={`Join the staff of ${ctx.settings.seller.name}`}
      description={`This invitation is for ${offer.email}, with the role ${role}.`}
    >
      <InvitedOnly email={offer.email} signedInAs={user?.email} here={here}>
        <JoinStaffForm token={token} />
      </InvitedOnly>
    </PlainFrame>
  );
}
