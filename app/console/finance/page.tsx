import type { ReactNode } from "react";
import { Finance } from "@/components/console/finance/finance";
import { CurrencyTabs } from "@/components/console/parts/currency";
import { ConsolePage } from "@/components/console/parts/page";

export const metadata = { title: "Finance" };

export default function FinancePage(): ReactNode {
  return (
    <ConsolePage title="Finance" action={<CurrencyTabs />}>
      <Finance />
    </ConsolePage>
  );
}
