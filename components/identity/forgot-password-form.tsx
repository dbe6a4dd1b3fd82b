"use client";

import { type ReactNode, useState } from "react";
import { api } from "@/components/api";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import type { MessageReply } from "@/lib/contract/fields";
import { EmailField } from "./fields";

export function ForgotPasswordForm(): ReactNode {
  const [sent, setSent] = useState<string>();
  async function submit(body: unknown): Promise<void> {
    setSent(undefined);
    setSent((await api<MessageReply>("/v1/password-resets", { body })).message);
  }
  return (
    <Form action={sent ? "Send another link" : "Send the link"} onSubmit={submit}>
      {(errors) => (
        <>
          <EmailField error={errors.email} />
          {sent && (
            <Notice tone="good" title="Check your mail">
              {sent}
            </Notice>
          )}
        </>
      )}
    </Form>
  );
}
