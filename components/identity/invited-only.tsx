import type { ReactNode } from "react";
import { SignOutButton } from "@/components/shell/sign-out-button";
import { buttonClass } from "@/components/ui/button";
import { ButtonLink } from "@/components/ui/button-link";
import { Notice } from "@/components/ui/notice";
import { entryHref } from "./entry-href";

interface InvitedOnlyProps {
  email: string;
  signedInAs: string | undefined;
  /** The invitation's own address, to come back to. */
  here: string;
  children: ReactNode;
}

/** Shows its children to the invited address, and the way to become it to anyone else. */
export function InvitedOnly({ email, signedInAs, here, children }: InvitedOnlyProps): ReactNode {
  if (signedInAs === email) return children;
  if (signedInAs) {
    return (
      <>
        <Notice tone="warn" title="Only the invited address can accept">
          You are signed in as {signedInAs}.
        </Notice>
        <SignOutButton returnTo={here} className={buttonClass({ className: "mt-6 w-full" })} />
      </>
    );
  }
  const entry = { callbackUrl: here, email };
  return (
    <div className="grid gap-3">
      <ButtonLink href={entryHref("/sign-up", entry)} variant="primary">
        Create an account
      </ButtonLink>
      <ButtonLink href={entryHref("/sign-in", entry)}>Sign in</ButtonLink>
    </div>
  );
}
