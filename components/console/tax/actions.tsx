"use client";

import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { Select } from "@/components/ui/field";
import type { MessageReply } from "@/lib/contract/fields";
import type { SendReport, TaxDocumentRow } from "@/lib/contract/operator/tax";
import { countOf } from "@/lib/pricing/money";
import { ActionDialog } from "../parts/action-dialog";
import { CorrectInvoice } from "./correct-invoice";

const { money } = formatFor("KES");

function describeSent({ data: { invoices, total, remaining } }: { data: SendReport }): string {
  const rest = remaining > 0 ? ` ${countOf(remaining, "invoice")} left: send again.` : "";
  return `Queued ${countOf(invoices, "invoice")} for ${money(total)}.${rest}`;
}

interface SendProps {
  opener: string;
  subject?: string;
  what: string;
  choice: { invoices: string[] } | { from: string; to: string };
}

export function SendToKra({ opener, subject, what, choice }: SendProps): ReactNode {
  return (
    <ActionDialog
      {...{ opener, subject }}
      needs="admin"
      title={`Send ${what} to KRA`}
      action="Send to KRA"
      path="/tax-documents"
      body={({ mail }) => ({ ...choice, mail: mail === "yes" })}
      done={describeSent}
    >
      <p className="text-sm text-muted">
        Each goes under its own date, with its credit notes. This cannot be undone, so leave out any
        sale that you have reported to KRA in another way.
      </p>
      <Select label="Signed copies" name="mail">
        <option value="yes">Mail them to the buyers</option>
        <option value="no">Mail nothing</option>
      </Select>
    </ActionDialog>
  );
}

export function Actions({ row }: { row: TaxDocumentRow }): ReactNode {
  const { id, number, kind, status, replaced } = row;
  const common = { subject: number, done: ({ message }: MessageReply) => message };
  return (
    <>
      {status === "unsent" && (
        <SendToKra opener="Send" subject={number} what={number} choice={{ invoices: [id] }} />
      )}
      {(status === "failed" || status === "pending") && (
        <ActionDialog
          {...common}
          opener="Retry"
          needs="support"
          title={`Retry ${number}`}
          action="Send again"
          path={`/tax-documents/${id}/retry`}
        >
          <p className="text-sm text-muted">
            It is sent as it stands, and never counted twice. If the buyer’s name or PIN is wrong,
            correct the invoice instead.
          </p>
        </ActionDialog>
      )}
      {kind === "invoice" && !replaced && <CorrectInvoice invoice={row} />}
      {status === "failed" && (
        <ActionDialog
          {...common}
          opener="Dismiss"
          needs="admin"
          title={`Dismiss ${number}`}
          action="Stop sending it"
          danger
          path={`/tax-documents/${id}/dismiss`}
        >
          <p className="text-sm text-muted">
            It stays unsigned{kind === "invoice" && ", and so do its credit notes"}. Do this once
            you have reported it to KRA in another way.
          </p>
        </ActionDialog>
      )}
    </>
  );
}
