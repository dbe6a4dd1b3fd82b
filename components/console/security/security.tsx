"use client";

import { type ReactNode, useState } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import { Loaded } from "@/components/ui/loaded";
import type { RecoveryCodesView, SecurityView } from "@/lib/contract/operator/authenticator";
import { countOf } from "@/lib/pricing/money";
import { ActionDialog } from "../parts/action-dialog";
import { Time } from "../parts/time";
import { useOperator, useRefresh } from "../parts/use-operator";
import { Enrolment } from "./enrolment";
import { askPassword, RecoveryCodes } from "./fields";

export function Security(): ReactNode {
  const query = useOperator<{ data: SecurityView }>("/me");
  return (
    <Loaded query={query} label="settings">
      {({ data }) => <Authenticator {...data} />}
    </Loaded>
  );
}

function Authenticator({ enrolledAt, recoveryCodesLeft, required }: SecurityView): ReactNode {
  const [enrolling, setEnrolling] = useState(false);
  const refresh = useRefresh();
  function close(): void {
    setEnrolling(false);
    void refresh();
  }
  const state = enrolledAt ? (
    <>
      Set up on <Time at={enrolledAt} />. You have {countOf(recoveryCodesLeft, "recovery code")}{" "}
      left.
    </>
  ) : (
    "With one, a stolen password or mailbox does not open the console. Live mode requires it."
  );
  const badge = <Badge tone={enrolledAt ? "good" : "warn"}>{enrolledAt ? "On" : "Off"}</Badge>;
  return (
    <Card title="Authenticator app" description={state} action={badge}>
      <div className="flex flex-wrap gap-2">
        <Button
          size="small"
          variant={enrolledAt ? "secondary" : "primary"}
          onClick={() => setEnrolling(true)}
        >
          {enrolledAt ? "Move to another phone" : "Set up"}
        </Button>
        {enrolledAt && (
          <ActionDialog
            opener="New recovery codes"
            title="Replace your recovery codes"
            action="Replace codes"
            path="/me/recovery-codes"
            why={false}
            result={({ data }: { data: RecoveryCodesView }) => (
              <RecoveryCodes codes={data.recoveryCodes} />
            )}
          >
            {askPassword}
          </ActionDialog>
        )}
        {enrolledAt && !required && (
          <ActionDialog
            opener="Turn off"
            title="Remove your authenticator app?"
            action="Remove app"
            path="/me/authenticator/remove"
            why={false}
            danger
            done="Your authenticator app is removed."
          >
            {askPassword}
          </ActionDialog>
        )}
      </div>
      {enrolling && (
        <Dialog title="Set up an authenticator app" onClose={close}>
          <Enrolment onDone={close} />
        </Dialog>
      )}
    </Card>
  );
}
