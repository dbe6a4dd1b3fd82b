import Link from "next/link";
import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { entryHref } from "@/components/identity/entry-href";
import { PricingLink } from "@/components/identity/pricing-link";
import { SignUpForm } from "@/components/identity/sign-up-form";
import { PlainFrame } from "@/components/shell/plain-frame";
import { returnPath } from "@/lib/identity/return-path";
import { appContext } from "@/lib/runtime";

export const metadata = { title: "Create an account" };

export default async function SignUpPage(props: PageProps): Promise<ReactNode> {
  const { callbackUrl: asked, email } = await readQuery(props);
  const callbackUrl = returnPath(appContext().settings.appUrl, asked);
  // A new user is in no organization, so every page but an invitation would be empty.
  const next = /^(\/staff)?\/invitation\?/.test(callbackUrl) ? callbackUrl : "/organizations/new";
  const footer = (
    <>
      Already have one?{" "}
      <Link href={entryHref("/sign-in", { callbackUrl, email })} prefetch={false} className="link">
        Sign in
      </Link>
      <PricingLink />
    </>
  );
  return (
    <PlainFrame title="Create an account" footer={footer}>
      <SignUpForm callbackUrl={next} email={email} />
    </PlainFrame>
  );
}
