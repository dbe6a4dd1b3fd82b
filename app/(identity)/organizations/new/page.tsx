import Link from "next/link";
import type { ReactNode } from "react";
import { requireViewer } from "@/app/viewer";
import { OrganizationForm } from "@/components/identity/organization-form";
import { PlainFrame } from "@/components/shell/plain-frame";
import { SignOutButton } from "@/components/shell/sign-out-button";
import { UnconfirmedBanner } from "@/components/shell/unconfirmed-banner";
import { findGateway } from "@/lib/context";
import { CURRENCIES } from "@/lib/pricing/money";
import { appContext } from "@/lib/runtime";

export const metadata = { title: "New organization" };

export default async function NewOrganizationPage(): Promise<ReactNode> {
  const { user, organization } = await requireViewer(undefined, "/organizations/new");
  const ctx = appContext();
  const footer = organization ? (
    <Link href="/billing" prefetch={false} className="link">
      Back to billing
    </Link>
  ) : (
    <>
      Signed in as {user.email}. <SignOutButton className="link" />
    </>
  );
  return (
    <>
      {!user.emailVerified && <UnconfirmedBanner email={user.email} />}
      <PlainFrame
        title="New organization"
        description="It has its own plan, payments and team. You will be its owner."
        footer={footer}
      >
        <OrganizationForm
          currencies={CURRENCIES.filter((currency) => findGateway(ctx, currency))}
        />
      </PlainFrame>
    </>
  );
}
