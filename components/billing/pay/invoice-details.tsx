import { type ReactNode, useState } from "react";
import { api } from "@/components/api";
import { Dialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Form } from "@/components/ui/form";
import type { DetailsView } from "@/lib/contract/details";
import { TAX_PIN_NAMES } from "@/lib/pricing/tax-pin";
import { useBilling } from "../context";
import type { AmountTask, BillTask } from "../task";
import { keep, recall } from "./storage";

type Buyer = Record<"legalName" | "taxPin", string>;

interface InvoiceDetailsProps {
  task: BillTask | AmountTask;
  children: ReactNode;
}

/** Correcting an invoice takes two more documents, so this comes before the first payment. */
export function InvoiceDetailsFirst({ task, children }: InvoiceDetailsProps): ReactNode {
  const { organizationId, organizationName, subscription, details, hasPaid, refresh, close } =
    useBilling();
  const slot = `invoice-details-asked:${organizationId}`;
  const isRetry = task.choice !== undefined;
  // Changes are free during a trial.
  const isFree = task.kind === "bill" && task.bill.for === "change";
  const known = hasPaid || details.legalName !== null || details.taxPin !== null;
  const [asking, setAsking] = useState(
    () => !known && !isRetry && !isFree && !recall("sessionStorage", slot),
  );
  if (!asking) return children;

  function goOn(): void {
    keep("sessionStorage", slot, "yes");
    setAsking(false);
  }

  async function save(buyer: Buyer): Promise<void> {
    if (buyer.legalName.trim() || buyer.taxPin.trim()) {
      const body: DetailsView = { ...details, ...buyer };
      await api("/v1/billing/details", { method: "PUT", organizationId, body });
      await refresh();
    }
    goOn();
  }

  return (
    <Dialog title="Who is the invoice for?" onClose={close}>
      <Form action="Save and continue" cancel="Skip" onCancel={goOn} onSubmit={save}>
        {(errors) => (
          <>
            <p className="text-sm text-muted">Your accountant may need these on the invoice.</p>
            <Field
              label="Legal name"
              name="legalName"
              autoComplete="organization"
              hint={`Without one, it is made out to ${organizationName}.`}
              error={errors.legalName}
            />
            <Field
              label={TAX_PIN_NAMES[subscription.currency]}
              name="taxPin"
              autoCapitalize="characters"
              autoComplete="off"
              error={errors.taxPin}
            />
          </>
        )}
      </Form>
    </Dialog>
  );
}
