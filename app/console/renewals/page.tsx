import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { RenewalsAhead } from "@/components/console/work/renewals";

export const metadata: Metadata = { title: "Renewals" };

export default function Page(): ReactNode {
  return (
    <ConsolePage
      title="Renewals"
      description="What falls due next, and whether it will pay itself. Amounts are after credit."
    >
      <RenewalsAhead />
    </ConsolePage>
  );
}
