import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { ImportStatement } from "@/components/console/transfers/import-statement";
import { STATEMENT_LIMITS } from "@/lib/gateways/statements/types";

export const metadata = { title: "Import a statement" };

export default function ImportPage(): ReactNode {
  return (
    <ConsolePage
      title="Import a statement"
      description="Export the Paybill’s statement from the M-Pesa organization portal. You see a preview first, and a receipt is never booked twice."
      back="/console/transfers"
    >
      <ImportStatement limitMb={STATEMENT_LIMITS.bytes >> 20} />
    </ConsolePage>
  );
}
