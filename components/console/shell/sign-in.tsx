"use client";

import { usePathname, useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { SignInForm } from "@/components/identity/sign-in-form";
import { PlainFrame } from "@/components/shell/plain-frame";

/** In place of the page that was asked for, which then opens. */
export function ConsoleSignIn(): ReactNode {
  const here = [usePathname(), useSearchParams().toString()].filter(Boolean).join("?");
  const footer = (
    <a href="/forgot-password" className="link">
      Forgot your password?
    </a>
  );
  return (
    <PlainFrame title="Sign in to the console" footer={footer}>
      <SignInForm callbackUrl={here} />
    </PlainFrame>
  );
}
