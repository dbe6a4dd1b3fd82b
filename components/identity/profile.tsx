"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { api, type ApiOptions } from "@/components/api";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Field } from "@/components/ui/field";
import type { AccountView } from "@/lib/contract/identity";
import { DialogForm } from "./dialog-form";
import { EmailField, PasswordField } from "./fields";
import { Row } from "./list";

/** Gives a form's `onSubmit`, which also has the server draw the page again. */
function useSend(path: string, method?: ApiOptions["method"]): (body: unknown) => Promise<void> {
  const router = useRouter();
  return async (body) => {
    await api(path, { method, body });
    router.refresh();
  };
}

export function Profile({ account }: { account: AccountView }): ReactNode {
  return (
    <Card title="Sign-in details">
      <ul className="divide-y divide-line">
        <NameRow {...account} />
        <EmailRow {...account} />
        <PasswordRow />
      </ul>
    </Card>
  );
}

function NameRow({ name }: AccountView): ReactNode {
  return (
    <Row title="Name" detail={name ?? "Not given"}>
      <DialogForm
        opener="Change"
        subject="name"
        title="Change your name"
        action="Save"
        done="Your name is saved."
        onSubmit={useSend("/v1/account", "PATCH")}
      >
        {(errors) => (
          <Field
            label="Your name"
            name="name"
            hint="Your teams see it."
            autoComplete="name"
            defaultValue={name ?? ""}
            error={errors.name}
          />
        )}
      </DialogForm>
    </Row>
  );
}

function EmailRow({ email, emailVerified, pendingEmail }: AccountView): ReactNode {
  const sendLink = useSend("/v1/email-confirmations");
  const detail = (
    <>
      {email}
      {pendingEmail && (
        <span className="block">Changes to {pendingEmail} when you open the link sent there.</span>
      )}
    </>
  );
  return (
    <Row
      title="Email"
      badges={!emailVerified && <Badge tone="warn">Not confirmed</Badge>}
      detail={detail}
    >
      {!emailVerified && (
        <DialogForm
          opener="Confirm"
          title="Confirm your address"
          action="Send the link"
          done="The link is on its way."
          onSubmit={sendLink}
        >
          <p>We will mail a link to {email}. Open it to show that the mailbox is yours.</p>
        </DialogForm>
      )}
      <DialogForm
        opener="Change"
        subject="email"
        title="Change your address"
        action="Send the link"
        done="A link is on its way to the new address."
        onSubmit={useSend("/v1/account/email")}
      >
        {(errors) => (
          <>
            <EmailField
              label="New email"
              autoComplete="email"
              hint="It changes when you open the link that we send there."
              error={errors.email}
            />
            <PasswordField name="currentPassword" error={errors.currentPassword} />
          </>
        )}
      </DialogForm>
    </Row>
  );
}

function PasswordRow(): ReactNode {
  return (
    <Row title="Password" detail="Changing it signs out your other browsers.">
      <DialogForm
        opener="Change"
        subject="password"
        title="Change your password"
        action="Save"
        done="Your password is changed."
        onSubmit={useSend("/v1/account/password")}
      >
        {(errors) => (
          <>
            <PasswordField
              label="Current password"
              name="currentPassword"
              error={errors.currentPassword}
            />
            <PasswordField label="New password" isNew error={errors.password} />
          </>
        )}
      </DialogForm>
    </Row>
  );
}
