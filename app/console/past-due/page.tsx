import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { PastDue } from "@/components/console/work/renewals";

export const metadata: Metadata = { title: "Past due" };

export default function Page(): ReactNode {
  return (
    <ConsolePage
      title="Past due"
      description="Unpaid renewals, the longest overdue first. Amounts are after credit."
    >
      <PastDue />
    </ConsolePage>
  );
}
