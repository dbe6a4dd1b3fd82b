"use client";

import { type ReactNode, useState } from "react";
import { PlainFrame } from "@/components/shell/plain-frame";
import { SignOutButton } from "@/components/shell/sign-out-button";
import { Button } from "@/components/ui/button";
import { Form } from "@/components/ui/form";
import { operatorApi } from "../parts/use-operator";
import { Enrolment } from "./enrolment";
import { CodeField } from "./fields";

async function giveCode(body: unknown): Promise<void> {
  await operatorApi("/me/code", { body });
  location.reload();
  // The form stays busy until the page has gone.
  await new Promise(() => undefined);
}

/** Stands in for any page of the console until it is done. */
export function SecondStep({
  owes,
  email,
}: {
  owes: "enrolment" | "code";
  email: string;
}): ReactNode {
  const [recovery, setRecovery] = useState(false);
  const footer = (
    <>
      Signed in as {email}. <SignOutButton returnTo="/console" className="link" />
    </>
  );
  if (owes === "enrolment") {
    return (
      <PlainFrame
        title="Set up an authenticator app"
        description="The console moves real money, so it asks for a code from your phone as well as your password."
        footer={footer}
      >
        <Enrolment onDone={() => location.reload()} />
      </PlainFrame>
    );
  }
  const description = recovery
    ? "Type one of the codes that you saved. Without any, ask an admin to reset your app."
    : "Type the six digits that your authenticator app shows.";
  return (
    <PlainFrame title="One more step" description={description} footer={footer}>
      <Form key={String(recovery)} action="Open the console" onSubmit={giveCode}>
        {(errors) => <CodeField recovery={recovery} error={errors.oneTimeCode} />}
      </Form>
      <Button variant="quiet" className="mt-3 w-full" onClick={() => setRecovery(!recovery)}>
        {recovery ? "Use the app" : "Use a recovery code"}
      </Button>
    </PlainFrame>
  );
}
