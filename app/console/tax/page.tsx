import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { TaxDocuments } from "@/components/console/tax/documents";

export const metadata = { title: "Tax invoices" };

export default function TaxPage(): ReactNode {
  return (
    <ConsolePage
      title="Tax invoices"
      description="Invoices and credit notes in shillings, and whether KRA’s eTIMS has signed them."
    >
      <TaxDocuments />
    </ConsolePage>
  );
}
