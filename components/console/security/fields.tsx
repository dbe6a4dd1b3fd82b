import type { ReactNode } from "react";
import { PasswordField } from "@/components/identity/fields";
import { Copyable } from "@/components/ui/copyable";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";

export const askPassword = (errors: Record<string, string>): ReactNode => (
  <PasswordField label="Your password" name="currentPassword" error={errors.currentPassword} />
);

export function CodeField({ error, recovery }: { error?: string; recovery?: boolean }): ReactNode {
  return (
    <Field
      label={recovery ? "Recovery code" : "Code from the app"}
      name="oneTimeCode"
      inputMode={recovery ? "text" : "numeric"}
      autoComplete={recovery ? "off" : "one-time-code"}
      autoCapitalize="characters"
      spellCheck={false}
      required
      error={error}
    />
  );
}

export function RecoveryCodes({ codes }: { codes: string[] }): ReactNode {
  return (
    <>
      <Notice tone="warn" title="Save these recovery codes">
        Each opens the console once if you lose your phone. Keep them away from it and from your
        mailbox. They are not shown again.
      </Notice>
      <Copyable name="codes" text={codes.join("\n")} />
    </>
  );
}
