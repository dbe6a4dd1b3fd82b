"use client";

import type { ReactNode } from "react";
import { Field } from "@/components/ui/field";
import { Facts } from "@/components/ui/figures";
import { Notice } from "@/components/ui/notice";
import type { TransferRow, TransferView } from "@/lib/contract/operator/transfers";
import { ActionDialog } from "../parts/action-dialog";
import { CustomerPicker } from "./customer-picker";
import { describeClues, shillings } from "./words";

type Props = { transfer: TransferRow };

const pathOf = ({ receipt }: TransferRow, verb: string): string =>
  `/transfers/${encodeURIComponent(receipt)}/${verb}`;

const leftOf = ({ amount, reversedAmount }: TransferRow): string =>
  shillings(amount - reversedAmount);

function TakenBack({ transfer }: Props): ReactNode {
  return (
    <Notice tone="warn">
      {transfer.organizationName} loses the credit or paid time that this money bought, and is
      mailed a credit note.
    </Notice>
  );
}

function Assign({ transfer }: Props): ReactNode {
  const { receipt, status, account, payer, suggestions } = transfer;
  const verb = status === "unmatched" ? "Assign" : "Move";
  const offered = suggestions.map(({ organizationId, name, accountNumber, clues }) => ({
    value: organizationId,
    label: name,
    hint: `Account ${accountNumber}. ${describeClues(clues)}.`,
  }));
  return (
    <ActionDialog<{ data: TransferView }>
      opener={verb}
      subject={receipt}
      primary={status === "unmatched"}
      needs="support"
      title={`${verb} ${leftOf(transfer)}`}
      action={`${verb} the money`}
      path={pathOf(transfer, "assign")}
      done={({ data }) => `${leftOf(transfer)} is booked to ${data.organizationName}.`}
    >
      {(errors) => (
        <>
          <Facts
            rows={[
              ["Receipt", receipt],
              ["From", payer],
              ["Account typed", account],
            ]}
          />
          <CustomerPicker
            offered={offered}
            except={transfer.organizationId}
            error={errors.organizationId}
          />
          {status === "booked" && <TakenBack transfer={transfer} />}
        </>
      )}
    </ActionDialog>
  );
}

function Unassign({ transfer }: Props): ReactNode {
  return (
    <ActionDialog
      opener="Unassign"
      subject={transfer.receipt}
      needs="support"
      title={`Unassign ${leftOf(transfer)}?`}
      action="Unassign"
      danger
      path={pathOf(transfer, "unassign")}
      done="The money is unmatched again."
    >
      <p>It waits with the unmatched money until you know whose it is.</p>
      <TakenBack transfer={transfer} />
    </ActionDialog>
  );
}

function Reverse({ transfer }: Props): ReactNode {
  const byPaybill = transfer.channel === "paybill";
  return (
    <ActionDialog
      opener="Reverse"
      subject={transfer.receipt}
      needs="support"
      title={`Record that ${leftOf(transfer)} went back`}
      action="Record the reversal"
      danger
      path={pathOf(transfer, "reverse")}
      done="The reversal is recorded."
    >
      {(errors) => (
        <>
          <p>
            This sends no money, and cannot be undone.{" "}
            {byPaybill
              ? "Reverse the payment in the M-Pesa portal first."
              : "It is for a bounced cheque, money that you returned, or a mistaken entry."}
          </p>
          {byPaybill && (
            <Field
              label="The reversal's receipt"
              name="reversalReceipt"
              autoComplete="off"
              required
              error={errors.reversalReceipt}
            />
          )}
          {transfer.status === "booked" && <TakenBack transfer={transfer} />}
        </>
      )}
    </ActionDialog>
  );
}

export function TransferActions({ transfer }: Props): ReactNode {
  if (transfer.status !== "unmatched" && transfer.status !== "booked") return null;
  return (
    <>
      <Assign transfer={transfer} />
      {transfer.status === "booked" && <Unassign transfer={transfer} />}
      <Reverse transfer={transfer} />
    </>
  );
}
