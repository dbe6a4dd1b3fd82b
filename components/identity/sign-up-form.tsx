"use client";

import type { ReactNode } from "react";
import { api } from "@/components/api";
import { Field } from "@/components/ui/field";
import { Form } from "@/components/ui/form";
import { type Entry, entryHref } from "./entry-href";
import { EmailField, PasswordField } from "./fields";
import { type Credentials, goTo, signIn } from "./session";

export function SignUpForm({ callbackUrl, email }: Entry): ReactNode {
  async function submit(body: Credentials): Promise<void> {
    await api("/v1/users", { body });
    // The account exists by now, so trying this form again would be no use.
    const next = await signIn(body).then(
      () => callbackUrl,
      () => entryHref("/sign-in", { callbackUrl, email: body.email }),
    );
    await goTo(next);
  }
  return (
    <Form action="Create account" onSubmit={submit}>
      {(errors) => (
        <>
          <Field label="Your name (optional)" name="name" autoComplete="name" error={errors.name} />
          <EmailField defaultValue={email} error={errors.email} />
          <PasswordField isNew error={errors.password} />
        </>
      )}
    </Form>
  );
}
