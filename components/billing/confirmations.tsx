import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogActions } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import type { MethodView } from "@/lib/contract/methods";
import { type Command, useBilling, useCommand } from "./context";
import { isUsable } from "./methods/problem";
import { isChangeable } from "./terms";

interface ConfirmationProps {
  title: string;
  keep: string;
  confirm: string;
  command: Command;
  children: ReactNode;
}

function Confirmation({ title, keep, confirm, command, children }: ConfirmationProps): ReactNode {
  const { close } = useBilling();
  const { mutate, isPending, error } = useCommand("dialog");
  return (
    <Dialog title={title} onClose={close}>
      <div className="space-y-3">
        {children}
        {error && <Notice tone="bad">{error.message}</Notice>}
      </div>
      <DialogActions>
        <Button onClick={close}>{keep}</Button>
        <Button variant="danger" busy={isPending} onClick={() => mutate(command)}>
          {confirm}
        </Button>
      </DialogActions>
    </Dialog>
  );
}

export function CancelDialog(): ReactNode {
  const { subscription, date, money } = useBilling();
  const { paidThrough, creditBalance, hasAccess } = subscription;
  const endsOn = paidThrough && isChangeable(subscription) ? date(paidThrough) : null;
  const command = { path: "/v1/billing/cancel", done: "Your plan is cancelled." };
  return (
    <Confirmation title="Cancel your plan?" keep="Keep it" confirm="Cancel plan" command={command}>
      {endsOn ? (
        <p>
          {hasAccess ? "You keep access until" : "It ends on"} <strong>{endsOn}</strong>, and can
          change your mind until then.
        </p>
      ) : (
        <p>
          The renewal is unpaid, so the plan <strong>ends at once</strong>, and access with it.
        </p>
      )}
      <p className="text-sm text-muted">
        Nothing more is charged, and nothing is refunded.
        {creditBalance > 0 && ` Your ${money(creditBalance)} of credit is kept.`}
      </p>
    </Confirmation>
  );
}

export function RemoveMethodDialog({ method }: { method: MethodView }): ReactNode {
  const { subscription, methods, date } = useBilling();
  const { nextCharge } = subscription;
  const [other, ...more] = methods.filter((each) => each.id !== method.id && isUsable(each));
  // The API's message names the method that takes over.
  const command: Command = { method: "DELETE", path: `/v1/billing/methods/${method.id}` };
  return (
    <Confirmation
      title={`Remove this ${method.phone ? "number" : "card"}?`}
      keep="Keep it"
      confirm="Remove"
      command={command}
    >
      <p>
        We will not use <strong className="whitespace-nowrap">{method.label}</strong> again, unless
        you add it back.
      </p>
      {method.isDefault && other && (
        <Notice>
          Renewals will go to {more.length > 0 ? "the method you last used or added" : other.label}.
        </Notice>
      )}
      {method.isDefault && !other && nextCharge && (
        <Notice tone="warn" title="Renewals go to this method">
          Add another, or you will have to pay the renewal of {date(nextCharge.dueAt)} yourself.
        </Notice>
      )}
    </Confirmation>
  );
}
