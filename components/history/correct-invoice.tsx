"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { api } from "@/components/api";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Form } from "@/components/ui/form";
import { Toast } from "@/components/ui/toast";
import { useReady } from "@/components/ui/use-ready";
import type { DetailsView } from "@/lib/contract/details";
import type { InvoiceView } from "@/lib/contract/invoices";
import { TAX_PIN_NAMES } from "@/lib/pricing/tax-pin";
import { BuyerFields, type BuyerValues } from "./buyer-fields";

interface CorrectInvoiceProps {
  organizationId: string;
  invoice: Pick<InvoiceView, "id" | "number" | "currency" | "buyer" | "correctable">;
  details: DetailsView;
}

export function CorrectInvoice({
  organizationId,
  invoice,
  details,
}: CorrectInvoiceProps): ReactNode {
  const router = useRouter();
  const ready = useReady();
  const [open, setOpen] = useState(false);
  const [message, setMessage] = useState("");
  const { id, number, buyer, currency, correctable } = invoice;
  const pinName = TAX_PIN_NAMES[currency];
  const values = {
    legalName: details.legalName ?? buyer.name,
    address: details.address ?? buyer.address,
    taxPin: details.taxPin ?? buyer.taxPin,
  };

  async function correct(body: BuyerValues): Promise<void> {
    // First, since it is safe to repeat after a failure.
    await api("/v1/billing/details", {
      method: "PUT",
      organizationId,
      body: { ...details, ...body },
    });
    const path = `/v1/billing/invoices/${id}/correct`;
    const { data } = await api<{ data: InvoiceView }>(path, {
      method: "POST",
      organizationId,
      body,
    });
    setOpen(false);
    setMessage(`${data.number} replaces ${number}. We will email it to you.`);
    router.refresh();
  }

  return (
    <>
      {correctable && (
        <Button size="small" className="mt-4" disabled={!ready} onClick={() => setOpen(true)}>
          Correct the name or {pinName}
        </Button>
      )}
      {open && (
        <Dialog title={`Correct ${number}`} onClose={() => setOpen(false)}>
          <Form action="Issue corrected invoice" onCancel={() => setOpen(false)} onSubmit={correct}>
            {(errors) => (
              <>
                <p className="text-sm text-muted">
                  A credit note cancels this invoice, and you get a new one. Nothing is charged or
                  refunded. Later invoices will have these details too.
                </p>
                <BuyerFields {...{ pinName, values, errors }} />
              </>
            )}
          </Form>
        </Dialog>
      )}
      <Toast message={message} onExpire={() => setMessage("")} />
    </>
  );
}
