"use client";

import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button-link";
import { Field, Select } from "@/components/ui/field";
import type { RecordedTransfer } from "@/lib/contract/operator/transfers";
import { ActionDialog } from "../parts/action-dialog";
import { useStaff } from "../parts/staff";
import { CustomerPicker } from "./customer-picker";
import { CHANNELS, shillings } from "./words";

const UNKNOWN = { value: "unknown", label: "Not known yet", hint: "It waits as unmatched money." };

function describe({ data }: { data: RecordedTransfer }): string {
  if (data.alreadyRecorded) return `${data.receipt} was recorded already. Nothing has changed.`;
  const where = data.organizationName ? `booked to ${data.organizationName}` : "unmatched";
  return `${shillings(data.amount)} is recorded, and ${where}.`;
}

export function RecordTransfer(): ReactNode {
  return (
    <ActionDialog
      opener="Record a payment"
      needs="support"
      title="Record a payment"
      action="Record it"
      path="/transfers"
      body={({ organizationId, ...values }) => ({
        ...values,
        ...(organizationId === UNKNOWN.value ? { unmatched: true } : { organizationId }),
      })}
      done={describe}
    >
      {(errors) => (
        <>
          <Select label="Paid by" name="channel" error={errors.channel}>
            {(["bank", "cheque", "withholding"] as const).map((channel) => (
              <option key={channel} value={channel}>
                {CHANNELS[channel]}
              </option>
            ))}
          </Select>
          <Field
            label="Reference"
            name="receipt"
            hint="The bank's reference, or the cheque's or certificate's number."
            autoComplete="off"
            required
            error={errors.receipt}
          />
          <div className="grid gap-4 sm:grid-cols-2">
            <Field
              label="Amount in KES"
              name="amount"
              inputMode="decimal"
              autoComplete="off"
              required
              error={errors.amount}
            />
            <Field
              label="Arrived on"
              name="paidOn"
              type="date"
              hint="Today if empty."
              error={errors.paidOn}
            />
          </div>
          <Field label="From (optional)" name="payer" autoComplete="off" error={errors.payer} />
          <CustomerPicker offered={[UNKNOWN]} error={errors.organizationId} />
        </>
      )}
    </ActionDialog>
  );
}

export function ImportLink(): ReactNode {
  const { can, services } = useStaff();
  if (!can("support") || !services.includes("paybill")) return null;
  return (
    <ButtonLink href="/console/transfers/import" variant="primary" size="small">
      Import a statement
    </ButtonLink>
  );
}
