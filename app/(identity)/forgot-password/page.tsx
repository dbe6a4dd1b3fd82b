import Link from "next/link";
import type { ReactNode } from "react";
import { ForgotPasswordForm } from "@/components/identity/forgot-password-form";
import { PlainFrame } from "@/components/shell/plain-frame";

export const metadata = { title: "Reset your password" };

export default function ForgotPasswordPage(): ReactNode {
  return (
    <PlainFrame
      title="Reset your password"
      description="We will mail you a link. If your account was made for you, this is also how you set your first password."
      footer={
        <Link href="/sign-in" prefetch={false} className="link">
          Back to sign in
        </Link>
      }
    >
      <ForgotPasswordForm />
    </PlainFrame>
  );
}
