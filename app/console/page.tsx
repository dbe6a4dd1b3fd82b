import type { ReactNode } from "react";
import { Overview } from "@/components/console/overview/overview";
import { CurrencyTabs } from "@/components/console/parts/currency";
import { ConsolePage } from "@/components/console/parts/page";

export const metadata = { title: "Overview · Console" };

export default function OverviewPage(): ReactNode {
  return (
    <ConsolePage title="Overview" action={<CurrencyTabs />}>
      <Overview />
    </ConsolePage>
  );
}
