import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { ResetPasswordForm } from "@/components/identity/reset-password-form";
import { PlainFrame } from "@/components/shell/plain-frame";
import { ButtonLink } from "@/components/ui/button-link";
import { Notice } from "@/components/ui/notice";
import {
  RESET_LINK_MINUTES,
  tokensLostByReset,
  userOfResetLink,
} from "@/lib/identity/reset-password";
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
  const lost = await tokensLostByReset(appContext(), user.id);
  return (
    <PlainFrame title="Choose a password" description="Your other browsers will be signed out.">
      {lost > 0 && (
        <Notice tone="warn" className="mb-4">
          {lost === 1 ? "One API token was" : `${lost} API tokens were`} made before this address
          was confirmed, and will stop working. You can create new ones afterwards.
        </Notice>
      )}
      <ResetPasswordForm token={token} email={user.email} />
    </PlainFrame>
  );
}
