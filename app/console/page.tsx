import type { ReactNode } from "react";
import { CurrencyTabs } from "@/components/console/finance/currency";
import { Overview } from "@/components/console/overview/overview";
import { ConsolePage } from "@/components/console/parts/page";

export const metadata = { title: "Overview · Console" };

export default function OverviewPage(): ReactNode {
  return (
    <ConsolePage title="Overview" action={<CurrencyTabs />}>
      <Overview />
    </ConsolePage>
  );
}
