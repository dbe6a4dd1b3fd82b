"use client";

import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { Copyable } from "@/components/ui/copyable";
import { Form } from "@/components/ui/form";
import type { EnrolmentView, RecoveryCodesView } from "@/lib/contract/operator/authenticator";
import { operatorApi } from "../parts/use-operator";
import { askPassword, CodeField, RecoveryCodes } from "./fields";

const PATH = "/me/authenticator";

/** The password, then the app's first code, then the recovery codes. */
export function Enrolment({ onDone }: { onDone(): void }): ReactNode {
  const [shown, setShown] = useState<EnrolmentView>();
  const [codes, setCodes] = useState<string[]>();

  async function start(body: unknown): Promise<void> {
    setShown((await operatorApi<{ data: EnrolmentView }>(PATH, { body })).data);
  }
  async function confirm(body: unknown): Promise<void> {
    const { data } = await operatorApi<{ data: RecoveryCodesView }>(`${PATH}/confirm`, { body });
    setCodes(data.recoveryCodes);
  }

  if (codes) {
    return (
      <div className="space-y-4">
        <RecoveryCodes codes={codes} />
        <Button variant="primary" className="w-full" onClick={onDone}>
          I have saved them
        </Button>
      </div>
    );
  }
  if (!shown) {
    return (
      <Form key="password" action="Continue" onSubmit={start}>
        {askPassword}
      </Form>
    );
  }
  return (
    <Form key="code" action="Turn on" onSubmit={confirm}>
      {(errors) => (
        <>
          <p className="text-sm">
            Scan this with an authenticator app. If the app is on this device,{" "}
            <a href={shown.uri} className="link">
              open it
            </a>{" "}
            or copy the setup key.
          </p>
          <img
            src={shown.qrCode}
            alt="QR code of the setup key"
            className="mx-auto size-48 rounded-xl"
          />
          <Copyable name="setup key" text={shown.secret.replace(/.{4}(?!$)/g, "$& ")} />
          <CodeField error={errors.oneTimeCode} />
        </>
      )}
    </Form>
  );
}
