"use client";

import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import type { MessageReply } from "@/lib/contract/fields";
import type { RefundReply, SellerPayment } from "@/lib/contract/operator/payments";
import { ActionDialog } from "../parts/action-dialog";
import { RefundFields, refundOf } from "./refund-fields";

export function PaymentActions({ payment }: { payment: SellerPayment }): ReactNode {
  const { reference, invoiceNumber, organizationName } = payment;
  const path = `/payments/${encodeURIComponent(reference)}`;
  const subject = invoiceNumber ?? reference;
  return (
    <>
      <ActionDialog<RefundReply>
        needs="support"
        opener="Refund"
        hidden={payment.refundable === 0}
        subject={subject}
        title={`Refund ${organizationName}`}
        action="Refund"
        danger
        path={`${path}/refunds`}
        body={refundOf}
        done={({ message }) => message}
        why="The customer and the gateway see this too."
        result={({ message, data }) => (
          <Notice tone={data.outcomeKnown ? "good" : "warn"} title={message}>
            {data.summary.map((line) => (
              <p key={line}>{line}</p>
            ))}
          </Notice>
        )}
      >
        {(errors) => <RefundFields payment={payment} path={`${path}/refunds`} errors={errors} />}
      </ActionDialog>
      {invoiceNumber && (
        <ActionDialog<MessageReply>
          needs="support"
          opener="Send receipt"
          subject={subject}
          title="Send the receipt again"
          action="Send receipt"
          path={`${path}/receipt`}
          done={({ message }) => message}
        >
          <p className="text-sm text-muted">
            A copy goes, with {invoiceNumber} attached, to the addresses that get the billing mail
            of {organizationName}.
          </p>
        </ActionDialog>
      )}
    </>
  );
}
