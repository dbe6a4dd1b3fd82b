import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { ResetPasswordForm } from "@/components/identity/reset-password-form";
import { PlainFrame } from "@/components/shell/plain-frame";
import { ButtonLink } from "@/components/ui/button-link";
import { RESET_LINK_MINUTES, userOfResetLink } from "@/lib/identity/reset-password";
import { appContext } from "@/lib/runtime";

export const metadata = { title: "Choose a password" };

export default async function ResetPasswordPage(props: PageProps): Promise<ReactNode> {
  const { token = "" } = await readQuery(props);
  const user = await userOfResetLink(appContext(), token);
  if (!user) {
    return (
      <PlainFrame
        title="This link no longer works"
        description={`A reset link works once, for ${RESET_LINK_MINUTES} minutes.`}
      >
        <ButtonLink href="/forgot-password" variant="primary" className="w-full">
          Get a new link
        </ButtonLink>
      </PlainFrame>
    );
  }
  return (
    <PlainFrame
      title="Choose a password"
      description="Your other browsers will be signed out. API tokens keep working until you revoke them."
    >
      <ResetPasswordForm token={token} email={user.email} />
    </PlainFrame>
  );
}
