import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Checkbox } from "@/components/ui/choice";
import { cx } from "@/components/ui/cx";
import { EmptyState } from "@/components/ui/empty-state";
import { Icon } from "@/components/ui/icon";
import { Notice } from "@/components/ui/notice";
import { TONES } from "@/components/ui/tone";
import type { MethodView } from "@/lib/contract/methods";
import { useBilling, useCommand } from "../context";
import { isUsable, problemOf } from "./problem";

export function MethodsCard(): ReactNode {
  const { methods, open } = useBilling();
  const add = (
    <Button
      variant="quiet"
      size="small"
      className="-mr-3"
      onClick={() => open({ kind: "add_method" })}
    >
      <Icon name="plus" className="-mr-1 size-4" /> Add
      <span className="sr-only"> a payment method</span>
    </Button>
  );
  return (
    <Card title="Payment methods" action={add}>
      {methods.length === 0 ? (
        <EmptyState icon="card" title="Nothing saved yet">
          Add a card or an M-Pesa number now, or we save it when you first pay.
        </EmptyState>
      ) : (
        <ul className="space-y-3">
          {methods.map((method) => (
            <MethodRow key={method.id} method={method} />
          ))}
        </ul>
      )}
      {methods.some(({ isDefault, phone }) => isDefault && phone) && <PromptsSwitch />}
    </Card>
  );
}

function remarkOn({ phone, expMonth, expYear }: MethodView): string | null {
  if (phone) return "Needs your PIN";
  return expMonth && expYear ? `Expiry ${String(expMonth).padStart(2, "0")}/${expYear}` : null;
}

function MethodRow({ method }: { method: MethodView }): ReactNode {
  const { open } = useBilling();
  const { mutate, isPending, error } = useCommand();
  const { id, label, phone, isDefault } = method;
  const problem = problemOf(method);
  const makeDefault = {
    path: `/v1/billing/methods/${id}/default`,
    done: `Renewals now go to ${label}.`,
  };
  const action = (words: string, onClick: () => void, busy = false): ReactNode => (
    <Button variant="quiet" size="small" busy={busy} onClick={onClick}>
      {words}
      <span className="sr-only">: {label}</span>
    </Button>
  );
  return (
    <li className="flex gap-3 rounded-control">
      <span
        className={cx(
          "grid size-11 shrink-0 place-items-center rounded-control",
          problem ? TONES.bad : "bg-sunken",
        )}
      >
        <Icon name={problem ? "alert" : phone ? "phone" : "card"} />
      </span>
      <div className="min-w-0 flex-1">
        <p className="flex flex-wrap items-center justify-between gap-x-2 font-medium">
          {label} {isDefault && <Badge tone="info">Default</Badge>}
        </p>
        <div className="flex flex-wrap items-center justify-between gap-x-3">
          <p className={cx("text-sm", problem ? "mt-1 w-full text-bad" : "text-muted")}>
            {problem ?? remarkOn(method)}
          </p>
          <div className="-mx-3 flex flex-wrap">
            {problem && action("Replace", () => open({ kind: "add_method", replaces: method }))}
            {!isDefault &&
              isUsable(method) &&
              action("Make default", () => mutate(makeDefault), isPending)}
            {action("Remove", () => open({ kind: "remove_method", method }))}
          </div>
        </div>
        {error && <Notice tone="bad">{error.message}</Notice>}
      </div>
    </li>
  );
}

function PromptsSwitch(): ReactNode {
  const { promptsEnabled } = useBilling().subscription;
  const { mutate, isPending, error } = useCommand();
  const toggle = (): void =>
    mutate({
      method: "PATCH",
      path: "/v1/billing/preferences",
      body: { promptsEnabled: !promptsEnabled },
      done: `Renewal prompts are ${promptsEnabled ? "off" : "on"}.`,
    });
  return (
    <div className="mt-3 border-t border-line pt-2">
      <Checkbox
        checked={isPending ? !promptsEnabled : promptsEnabled}
        onChange={() => isPending || toggle()}
      >
        Send an M-Pesa prompt when a renewal is due
      </Checkbox>
      {error && <Notice tone="bad">{error.message}</Notice>}
    </div>
  );
}
