import Link from "next/link";
import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { currentUser } from "@/app/viewer";
import { ConfirmEmailForm } from "@/components/identity/confirm-email-form";
import { entryHref } from "@/components/identity/entry-href";
import { PlainFrame } from "@/components/shell/plain-frame";
import { ButtonLink } from "@/components/ui/button-link";
import { CONFIRMATION_DAYS, confirmationOfLink } from "@/lib/identity/account/confirmation-link";
import { appContext } from "@/lib/runtime";

export const metadata = { title: "Confirm your address" };

export default async function ConfirmEmailPage(props: PageProps): Promise<ReactNode> {
  const { token = "" } = await readQuery(props);
  const [link, user] = await Promise.all([confirmationOfLink(appContext(), token), currentUser()]);
  if (!link) {
    return (
      <PlainFrame
        title="This link no longer works"
        description={`It works once, for ${CONFIRMATION_DAYS} days. Your account shows whether your address is confirmed, and can send another.`}
      >
        <ButtonLink href="/account" variant="primary" className="w-full">
          Open my account
        </ButtonLink>
      </PlainFrame>
    );
  }

  const { email, isChange } = link;
  if (user?.id === link.userId) {
    const description = isChange
      ? `You will sign in as ${email}, in place of ${user.email}.`
      : email;
    return (
      <PlainFrame title="Confirm your address" description={description}>
        <ConfirmEmailForm token={token} />
      </PlainFrame>
    );
  }

  const callbackUrl = `/confirm-email?${new URLSearchParams({ token })}`;
  const footer = isChange ? (
    "Did not ask for this? Close this page, and nothing changes."
  ) : (
    <>
      Never signed up? Close this page, or{" "}
      <Link href="/forgot-password" prefetch={false} className="link">
        reset the password
      </Link>{" "}
      to shut out whoever did.
    </>
  );
  return (
    <PlainFrame
      title="Sign in to confirm"
      description={
        isChange
          ? `Sign in with your present address to change it to ${email}.`
          : `Your password shows that it was you who signed up as ${email}.`
      }
      footer={footer}
    >
      <ButtonLink
        href={entryHref("/sign-in", { callbackUrl, email: isChange ? undefined : email })}
        variant="primary"
        className="w-full"
      >
        Sign in
      </ButtonLink>
    </PlainFrame>
  );
}
