"use client";

import type { ReactNode } from "react";
import { api } from "@/components/api";
import { Form } from "@/components/ui/form";
import { EmailField, PasswordField } from "./fields";
import { type Credentials, goTo, signIn } from "./session";

export function ResetPasswordForm({ token, email }: { token: string; email: string }): ReactNode {
  async function submit({ password }: Credentials): Promise<void> {
    await api("/v1/password-resets/confirm", { body: { token, password } });
    // The link is used up by now. Should signing in fail, the next page asks for the password.
    await signIn({ email, password }).catch(() => undefined);
    await goTo("/billing");
  }
  return (
    <Form action="Set password and sign in" onSubmit={submit}>
      {(errors) => (
        <>
          <EmailField value={email} readOnly />
          <PasswordField label="New password" isNew error={errors.password} />
        </>
      )}
    </Form>
  );
}
