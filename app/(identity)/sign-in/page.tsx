import Link from "next/link";
import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { entryHref } from "@/components/identity/entry-href";
import { PricingLink } from "@/components/identity/pricing-link";
import { SignInForm } from "@/components/identity/sign-in-form";
import { PlainFrame } from "@/components/shell/plain-frame";
import { returnPath } from "@/lib/identity/return-path";
import { appContext } from "@/lib/runtime";

export const metadata = { title: "Sign in" };

export default async function SignInPage(props: PageProps): Promise<ReactNode> {
  const { callbackUrl: asked, email } = await readQuery(props);
  const callbackUrl = returnPath(appContext().settings.appUrl, asked);
  const footer = (
    <>
      New here?{" "}
      <Link href={entryHref("/sign-up", { callbackUrl, email })} prefetch={false} className="link">
        Create an account
      </Link>
      <PricingLink />
    </>
  );
  return (
    <PlainFrame title="Sign in" footer={footer}>
      <SignInForm callbackUrl={callbackUrl} email={email} />
      <p className="mt-5 text-center text-sm">
        <Link href="/forgot-password" prefetch={false} className="link">
          Forgot your password?
        </Link>
      </p>
    </PlainFrame>
  );
}
