import { type ReactNode, type SubmitEvent, useState } from "react";
import { Button } from "@/components/ui/button";
import { ChoiceRows } from "@/components/ui/choice";
import { DialogActions } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { formatPhone, readMpesaNumber } from "@/lib/pricing/mpesa";
import { type Billing, useBilling } from "../context";
import { DefaultChoice, workingDefault } from "../methods/default-choice";
import type { Choice, PayCall, Task } from "../task";
import { PayButton, PayError } from "./pay-parts";
import { PhoneField, takePhone } from "./phone-field";
import { keep, recall } from "./storage";
import type { Paying } from "./use-pay";
import { waysToPay } from "./ways";

interface PayFormProps {
  /** Null while it is not known. At 0 there is no way to choose. */
  amount: number | null;
  /** The words on the button, when they are not "Pay" and the amount. */
  action?: string;
  disabled?: boolean;
  /** A bill may be paid by transfer, and renewals may be sent to the way that is chosen for it. */
  isBill?: boolean;
  choice?: Choice;
  back?: Task;
  pay: Paying;
  onSubmit?(): void;
  /** `how` is the part of the request that says how to pay. */
  onPay(how: PayCall["body"], amount: number): void;
  /** What the payment will do. */
  children: ReactNode;
}

const phoneSlot = ({ organizationId }: Billing): string => `mpesa-number:${organizationId}`;

function usualPhone(billing: Billing): string {
  const numbers = billing.methods.filter(({ phone }) => phone);
  const byDefault = numbers.find(({ isDefault }) => isDefault)?.phone;
  return byDefault ?? recall("localStorage", phoneSlot(billing)) ?? numbers.at(-1)?.phone ?? "";
}

/** The ways to pay an amount, and the button that does. */
export function PayForm(props: PayFormProps): ReactNode {
  const { amount, isBill, choice = {}, back, pay } = props;
  const billing = useBilling();
  const usual = workingDefault(billing.methods);
  const ways = waysToPay(billing, amount ?? 0, isBill);
  const [chosen, setChosen] = useState(choice.way);
  const [typed, setTyped] = useState(() => formatPhone(choice.phone ?? usualPhone(billing)));
  const [checked, setChecked] = useState(
    choice.makeDefault ?? Boolean(usual?.problem && !usual.phone),
  );
  const [submitted, setSubmitted] = useState(false);
  const way = ways.find(({ value, disabled }) => !disabled && (!chosen || value === chosen));
  // A way that was shown as chosen is never swapped for another behind the payer's back.
  if (!chosen && way && !props.disabled) setChosen(way.value);
  const needsWay = amount !== 0;
  const byPhone = needsWay && way?.value === "mobile_money";
  const byTransfer = needsWay && way?.value === "transfer";
  const number = readMpesaNumber(typed);
  const isUsual = byPhone ? number.ok && number.phone === usual?.phone : way?.value === usual?.id;
  const mayBecomeDefault =
    needsWay && !isUsual && !byTransfer && billing.subscription.currency === "KES";

  const payWords = amount === null ? "Pay" : `Pay ${billing.money(amount)}`;

  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = event.currentTarget;
    setSubmitted(true);
    props.onSubmit?.();
    if (amount === null) return form.querySelector<HTMLElement>("[name=amount]")?.focus();
    if (pay.busy) return;
    if (!needsWay) return props.onPay({ replaces: choice.replaces }, amount);
    const phone = byPhone ? takePhone(form, typed) : undefined;
    if (!way || phone === null) return;
    if (phone) keep("localStorage", phoneSlot(billing), phone);
    const makeDefault = isBill ? mayBecomeDefault && (checked || !usual) : undefined;
    props.onPay({ ...way.request, phone, makeDefault, replaces: choice.replaces }, amount);
  }

  return (
    <form noValidate onSubmit={submit}>
      <div className="space-y-4">
        {props.children}
        {needsWay && !props.disabled && (
          <>
            <OpenPaymentWarning replaces={choice.replaces} />
            <ChoiceRows legend="Pay with" options={ways} value={way?.value} onChange={setChosen}>
              <div className="space-y-2 px-3 pb-2 empty:hidden">
                {byPhone && (
                  <PhoneField
                    value={typed}
                    onChange={setTyped}
                    submitted={submitted}
                    correcting={Boolean(choice.replaces)}
                  />
                )}
                {mayBecomeDefault && (
                  <DefaultChoice
                    noun={byPhone ? "number" : "card"}
                    choice={isBill ? { checked, onChange: setChecked } : undefined}
                  />
                )}
              </div>
            </ChoiceRows>
          </>
        )}
        {pay.error && <PayError error={pay.error} />}
      </div>
      <DialogActions>
        {back && (
          <Button className="grow-0!" onClick={() => billing.open(back)}>
            Back
          </Button>
        )}
        <PayButton busy={pay.busy} disabled={props.disabled || (needsWay && !way)}>
          {props.action ?? (byTransfer ? "Get the details" : payWords)}
        </PayButton>
      </DialogActions>
    </form>
  );
}

function OpenPaymentWarning({ replaces }: { replaces?: string }): ReactNode {
  const { subscription, open } = useBilling();
  const reference = subscription.openPayments.find((other) => other !== replaces);
  if (!reference) return null;
  return (
    <Notice tone="warn" title="Another payment has not finished yet">
      If you pay here too, you may be charged for both.{" "}
      <button type="button" className="link" onClick={() => open({ kind: "follow", reference })}>
        See that payment
      </button>
    </Notice>
  );
}
