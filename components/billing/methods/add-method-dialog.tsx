import { type ReactNode, type SubmitEvent, useState } from "react";
import { ChoiceRows, type Option } from "@/components/ui/choice";
import { Dialog, DialogActions } from "@/components/ui/dialog";
import { formatPhone } from "@/lib/pricing/mpesa";
import { useBilling } from "../context";
import { PayButton, PayError } from "../pay/pay-parts";
import { PhoneField, takePhone } from "../pay/phone-field";
import { usePay } from "../pay/use-pay";
import type { AddMethodTask } from "../task";
import { CARD_CHECK } from "./card-check";
import { DefaultChoice, workingDefault } from "./default-choice";

export function AddMethodDialog({ task }: { task: AddMethodTask }): ReactNode {
  const { replaces, choice } = task;
  const { methods, money, close } = useBilling();
  const pay = usePay();
  const [method, setMethod] = useState(choice?.way ?? replaces?.channel ?? "card");
  const [typed, setTyped] = useState("");
  const [submitted, setSubmitted] = useState(false);
  const [checked, setChecked] = useState(choice?.makeDefault ?? false);
  const makeDefault = checked || Boolean(replaces?.isDefault) || !workingDefault(methods);
  const noun = method === "card" ? "card" : "number";
  const kinds: Option<string>[] = [
    {
      value: "card",
      label: "Card",
      icon: "card",
      hint: `We charge ${money(CARD_CHECK)} to check it, and keep that as your credit.`,
    },
    { value: "mobile_money", label: "M-Pesa", icon: "phone", hint: "Nothing is charged." },
  ];

  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    setSubmitted(true);
    const phone = method === "card" ? undefined : takePhone(event.currentTarget, typed);
    if (phone === null || pay.busy) return;
    const added = phone && `M-Pesa ${formatPhone(phone)} is saved.`;
    pay.mutate({
      path: "/v1/billing/methods",
      body: { method, phone, makeDefault, replaces: replaces?.id },
      amount: CARD_CHECK,
      done: added && makeDefault ? `${added} Renewals now go to it.` : added,
    });
  }

  return (
    <Dialog title={replaces ? `Replace ${replaces.label}` : "Add a payment method"} onClose={close}>
      <form noValidate onSubmit={submit}>
        <div className="space-y-4">
          <ChoiceRows legend="What to add" options={kinds} value={method} onChange={setMethod} />
          {method === "mobile_money" && (
            <PhoneField value={typed} onChange={setTyped} submitted={submitted} />
          )}
          {replaces && (
            <p className="text-sm text-muted">
              We remove {replaces.label} once the new {noun} is saved.
              {replaces.isDefault && " Renewals will go to the new one."}
            </p>
          )}
          {!replaces?.isDefault && (
            <DefaultChoice noun={noun} choice={{ checked, onChange: setChecked }} />
          )}
          {pay.error && <PayError error={pay.error} />}
        </div>
        <DialogActions>
          <PayButton busy={pay.busy}>
            {method === "card" ? `Pay ${money(CARD_CHECK)} and add the card` : "Save the number"}
          </PayButton>
        </DialogActions>
      </form>
    </Dialog>
  );
}
