"use client";

import type { ReactNode } from "react";
import { Form } from "@/components/ui/form";
import type { Entry } from "./entry-href";
import { EmailField, PasswordField } from "./fields";
import { type Credentials, goTo, signIn } from "./session";

export function SignInForm({ callbackUrl, email }: Entry): ReactNode {
  async function submit(credentials: Credentials): Promise<void> {
    await signIn(credentials);
    await goTo(callbackUrl);
  }
  return (
    <Form action="Sign in" onSubmit={submit}>
      <EmailField defaultValue={email} />
      <PasswordField />
    </Form>
  );
}
