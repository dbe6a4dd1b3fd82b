"use client";

import { type ReactNode, useState } from "react";
import { api } from "@/components/api";
import { ButtonLink } from "@/components/ui/button-link";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";

export function ConfirmEmailForm({ token }: { token: string }): ReactNode {
  const [done, setDone] = useState(false);
  async function submit(): Promise<void> {
    await api("/v1/email-confirmations/confirm", { body: { token } });
    setDone(true);
  }
  if (!done) return <Form action="Confirm" onSubmit={submit} />;
  return (
    <>
      <Notice tone="good">Your address is confirmed.</Notice>
      <ButtonLink href="/billing" variant="primary" className="mt-6 w-full" autoFocus>
        Go to billing
      </ButtonLink>
    </>
  );
}
