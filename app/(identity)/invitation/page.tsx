import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { currentUser } from "@/app/viewer";
import { AcceptForm } from "@/components/identity/accept-form";
import { InvitedOnly } from "@/components/identity/invited-only";
import { ROLES } from "@/components/identity/roles";
import { PlainFrame } from "@/components/shell/plain-frame";
import { ButtonLink } from "@/components/ui/button-link";
import { offerOfLink } from "@/lib/identity/accept-invitation";
import { can } from "@/lib/identity/permissions";
import { appContext } from "@/lib/runtime";

export const metadata = { title: "Invitation" };

export default async function InvitationPage(props: PageProps): Promise<ReactNode> {
  const { token = "" } = await readQuery(props);
  const [offer, user] = await Promise.all([offerOfLink(appContext(), token), currentUser()]);
  if (!offer) return <DeadInvitation signedIn={user !== null} />;

  const { email, organization } = offer;
  const { label, meaning } = ROLES[organization.role];
  const here = `/invitation?${new URLSearchParams({ token })}`;
  const landing = can(organization.role, "billing:read") ? "/billing" : "/team";
  return (
    <PlainFrame
      title={`Join ${organization.name}`}
      description={`This invitation is for ${email}.`}
    >
      <p className="mb-6 rounded-xl bg-sunken p-3.5 text-sm">
        <span className="block font-semibold">Your role: {label}</span>
        <span className="text-muted">{meaning}</span>
      </p>
      <InvitedOnly email={email} signedInAs={user?.email} here={here}>
        <AcceptForm token={token} landing={landing} />
      </InvitedOnly>
    </PlainFrame>
  );
}

function DeadInvitation({ signedIn }: { signedIn: boolean }): ReactNode {
  return (
    <PlainFrame
      title="This invitation no longer works"
      description="It has expired, was withdrawn or was already accepted. If you are not a member yet, ask for a new one."
    >
      <ButtonLink href={signedIn ? "/billing" : "/sign-in"} variant="primary" className="w-full">
        {signedIn ? "Go to billing" : "Sign in"}
      </ButtonLink>
    </PlainFrame>
  );
}
