"use client";

import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { Copyable } from "@/components/ui/copyable";
import type { PayLinkView } from "@/lib/contract/bills";
import { ActionDialog } from "../../parts/action-dialog";
import { about, type Props } from "./shared";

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
