"use client";

import { type ReactNode, useState } from "react";
import { formatFor } from "@/components/format";
import { Copyable } from "@/components/identity/copyable";
import { ChoiceSwitch } from "@/components/ui/choice";
import { Field, Select } from "@/components/ui/field";
import type { PayLinkView } from "@/lib/contract/bills";
import type { SellerCatalog } from "@/lib/contract/catalog";
import type { CustomerRow, CustomerView } from "@/lib/contract/operator/customers";
import type { SubscriptionView } from "@/lib/contract/subscription";
import { ActionDialog } from "../parts/action-dialog";
import { useOperator } from "../parts/use-operator";

type Props = { customer: CustomerRow; /** Tells the buttons of a list apart. */ subject?: string };
type Changed = { data: SubscriptionView };
type Errors = { errors: Record<string, string> };

const about = ({ id }: CustomerRow, action: string): { path: string; needs: "support" } => ({
  path: `/organizations/${id}/${action}`,
  needs: "support",
});

function Credit({ customer }: Props): ReactNode {
  const [way, setWay] = useState<"credit" | "credit/take-back">("credit");
  const { money } = formatFor(customer.currency);
  return (
    <ActionDialog<Changed>
      {...about(customer, way)}
      opener="Grant credit"
      title={`Credit for ${customer.name}`}
      action={way === "credit" ? "Grant credit" : "Take credit back"}
      done={({ data }) => `Done. Their credit is now ${money(data.creditBalance)}.`}
      onDone={() => setWay("credit")}
    >
      {(errors) => (
        <>
          <p className="text-sm text-muted">
            The payer is told. Credit pays first for their next bill, and at once for a past-due
            renewal that it covers.
          </p>
          <ChoiceSwitch
            legend="What to do"
            value={way}
            onChange={setWay}
            options={[
              { value: "credit", label: "Grant" },
              { value: "credit/take-back", label: "Take a grant back" },
            ]}
          />
          <Field
            label={`Amount in ${customer.currency}`}
            name="amount"
            inputMode="decimal"
            autoComplete="off"
            required
            error={errors.amount}
          />
          <Field
            label="Note to the payer"
            name="note"
            autoComplete="off"
            hint="Optional. It is in their mail and their statement."
            error={errors.note}
          />
        </>
      )}
    </ActionDialog>
  );
}

function TrialFields({ customer, errors }: Props & Errors): ReactNode {
  const plans = useOperator<{ data: SellerCatalog }>(`/catalog/${customer.currency}`).data?.data
    .plans;
  return (
    <>
      <p className="text-sm text-muted">
        It starts now, in place of any running trial. At its end it renews on these terms, and a
        saved method is charged.
      </p>
      <div className="grid grid-cols-2 gap-4">
        <Select
          key={plans?.length}
          label="Plan"
          name="plan"
          defaultValue={customer.plan}
          error={errors.plan}
        >
          {plans
            ?.filter(({ plan, forSale }) => forSale || plan === customer.plan)
            .map(({ plan, name }) => (
              <option key={plan} value={plan}>
                {name}
              </option>
            ))}
        </Select>
        <Field
          label="Seats"
          name="seats"
          inputMode="numeric"
          defaultValue={customer.seats || 1}
          error={errors.seats}
        />
        <Select
          label="Then billed"
          name="billingCycle"
          defaultValue={customer.billingCycle ?? "monthly"}
        >
          <option value="monthly">Monthly</option>
          <option value="yearly">Yearly</option>
        </Select>
        <Field label="Days" name="days" inputMode="numeric" defaultValue={14} error={errors.days} />
      </div>
    </>
  );
}

export function ExtendGrace({ customer, subject }: Props): ReactNode {
  const { dateTime } = formatFor(customer.currency);
  return (
    <ActionDialog<Changed>
      {...about(customer, "grace")}
      opener="Extend grace"
      subject={subject}
      title={`More time for ${customer.name}`}
      action="Extend grace"
      done={({ data }) =>
        data.graceEndsAt
          ? `Access now lasts until ${dateTime(data.graceEndsAt)}.`
          : "The renewal is paid."
      }
    >
      {(errors) => (
        <>
          <p className="text-sm text-muted">
            {customer.status === "suspended"
              ? "Access returns now, for seven days at least, and the renewal falls due today. A saved method is tried again from tomorrow."
              : "Access goes on for longer. The unpaid period keeps its dates, so these days are not free."}{" "}
            The payer is mailed the new date and a pay link.
          </p>
          <Field
            label="Days to add"
            name="days"
            inputMode="numeric"
            defaultValue={7}
            required
            error={errors.days}
          />
        </>
      )}
    </ActionDialog>
  );
}

export function PayLink({ customer, subject }: Props): ReactNode {
  return (
    <ActionDialog<{ data: PayLinkView }>
      {...about(customer, "pay-links")}
      opener="Pay link"
      subject={subject}
      title={`Pay link for ${customer.name}`}
      action="Make a link"
      result={({ data }) => (
        <>
          <Copyable name="link" text={data.url} />
          <p className="text-sm text-muted">
            It works until the renewal is paid, or until{" "}
            {formatFor(customer.currency).date(data.expiresAt)}.
          </p>
        </>
      )}
    >
      <p className="text-sm text-muted">
        Whoever has it sees the customer’s name and next renewal, and can pay that without signing
        in.
      </p>
    </ActionDialog>
  );
}

/** One dialog for both, so that its button keeps the focus. */
function Hold({ customer }: Props): ReactNode {
  const { onHold, name } = customer;
  const action = onHold ? "Lift the hold" : "Put on hold";
  return (
    <ActionDialog
      {...about(customer, onHold ? "release" : "hold")}
      opener={action}
      title={`${action}: ${name}`}
      action={action}
      danger={!onHold}
      done={onHold ? "The hold is lifted." : "The customer is on hold."}
    >
      <p className="text-sm text-muted">
        {onHold
          ? "A renewal that fell due meanwhile is due now."
          : "Access stops at once, renewals pause and purchases are refused."}{" "}
        The payer is told.
      </p>
    </ActionDialog>
  );
}

export function CustomerActions({ customer }: { customer: CustomerView }): ReactNode {
  const { status, onHold } = customer;
  const subscribed = status !== "free" && status !== "cancelled";
  const renews = subscribed && !customer.subscription.cancelAtPeriodEnd;
  const unpaid = status === "past_due" || status === "suspended";
  return (
    <div role="group" aria-label="Actions" className="flex flex-wrap gap-2 empty:hidden">
      {unpaid && !onHold && <ExtendGrace customer={customer} />}
      {renews && !onHold && <PayLink customer={customer} />}
      <Credit customer={customer} />
      {(!subscribed || status === "trial") && !onHold && (
        <ActionDialog
          {...about(customer, "trial")}
          opener="Grant a trial"
          title={`A trial for ${customer.name}`}
          action="Start the trial"
          done="The trial has started."
        >
          {(errors) => <TrialFields customer={customer} errors={errors} />}
        </ActionDialog>
      )}
      <Hold customer={customer} />
      {renews && (
        <ActionDialog
          {...about(customer, "cancel")}
          opener="Cancel subscription"
          title={`Cancel the subscription of ${customer.name}`}
          action="Cancel subscription"
          danger
          done="The subscription is cancelled."
        >
          <p className="text-sm text-muted">
            It runs to the end of the paid time, or ends now if none is left. Nothing is refunded,
            and the payer is told.
          </p>
        </ActionDialog>
      )}
    </div>
  );
}
