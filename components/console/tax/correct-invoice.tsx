"use client";

import type { ReactNode } from "react";
import { BuyerFields } from "@/components/history/buyer-fields";
import type { InvoiceView } from "@/lib/contract/invoices";
import { ActionDialog } from "../parts/action-dialog";

type Invoice = Pick<InvoiceView, "id" | "number"> & Partial<Pick<InvoiceView, "buyer">>;

/** Without the invoice's buyer to start from, a blank field is taken from the billing details. */
export function CorrectInvoice({
  invoice: { id, number, buyer },
}: {
  invoice: Invoice;
}): ReactNode {
  return (
    <ActionDialog<{ data: InvoiceView }>
      opener="Correct"
      subject={number}
      needs="support"
      title={`Correct ${number}`}
      action="Issue corrected invoice"
      path={`/invoices/${id}/correct`}
      body={(values) =>
        Object.fromEntries(Object.entries(values).filter(([, typed]) => buyer ?? typed.trim()))
      }
      done={({ data }) => `${data.number} replaces ${number}.`}
    >
      {(errors) => (
        <>
          <p className="text-sm text-muted">
            A credit note cancels it, and the customer is mailed a new invoice. No money moves, and
            their billing details stay as they are.{!buyer && " A blank field is taken from those."}
          </p>
          <BuyerFields
            pinName="Tax PIN"
            values={{ ...buyer, legalName: buyer?.name }}
            errors={errors}
          />
        </>
      )}
    </ActionDialog>
  );
}
