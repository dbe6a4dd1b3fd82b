import { type ReactNode, useState } from "react";
import { Dialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { ONE_OFF_LIMITS } from "@/lib/pricing/money";
import { type Billing, useBilling } from "../context";
import type { AmountTask } from "../task";
import { readWholeNumber } from "@/lib/pricing/whole-number";
import { PayForm } from "./pay-form";
import { usePay } from "./use-pay";

const { min, max } = ONE_OFF_LIMITS;

function topUpEffect({ subscription, money, date }: Billing, amount: number | null): string {
  const { creditBalance, nextCharge, status } = subscription;
  if (amount === null) return "We take credit off your next bill.";
  const balance = `Your credit will be ${money(creditBalance + amount)}.`;
  if (!nextCharge) return balance;
  const overdue = status === "past_due";
  if (amount < nextCharge.amountDue) {
    const short = money(nextCharge.amountDue - amount);
    return overdue ? `${balance} That is ${short} short of the overdue renewal.` : balance;
  }
  return overdue
    ? "This covers the overdue renewal, which is then paid from credit at once."
    : `${balance} That covers the renewal on ${date(nextCharge.dueAt)}.`;
}

/** A top-up or a one-off payment. */
export function AmountDialog({ task }: { task: AmountTask }): ReactNode {
  const billing = useBilling();
  const { money, close, organizationName, seller } = billing;
  const pay = usePay();
  const [typed, setTyped] = useState(String(task.amount ?? ""));
  const [description, setDescription] = useState(task.description ?? "");
  const [submitted, setSubmitted] = useState(false);
  const amount = readWholeNumber(typed, min, max);
  const isTopUp = task.kind === "top_up";
  const metadata = isTopUp ? { type: "credit_topup" } : { description: description.trim() };
  const problem = `Enter whole shillings, from ${money(min)} to ${money(max)}.`;

  return (
    <Dialog title={isTopUp ? "Top up credit" : "Pay for something else"} onClose={close}>
      <PayForm
        amount={amount}
        choice={task.choice}
        pay={pay}
        onSubmit={() => setSubmitted(true)}
        onPay={(how, due) =>
          pay.mutate({ path: "/v1/billing/pay", amount: due, body: { ...how, amount, metadata } })
        }
      >
        {!isTopUp && (
          <Notice tone="warn" title="This does not pay for your plan">
            It adds no credit either. Use it only when {seller.name} has asked you for a separate
            payment.
          </Notice>
        )}
        <Field
          label="Amount in KES"
          name="amount"
          inputMode="numeric"
          autoComplete="off"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
          error={submitted && amount === null ? problem : undefined}
          hint={`For ${organizationName}. ${isTopUp ? topUpEffect(billing, amount) : ""}`}
        />
        {!isTopUp && (
          <Field
            label="What is it for? (optional)"
            maxLength={200}
            value={description}
            onChange={(event) => setDescription(event.target.value)}
          />
        )}
      </PayForm>
    </Dialog>
  );
}
