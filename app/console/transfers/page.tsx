import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { ImportLink, RecordTransfer } from "@/components/console/transfers/record";
import { Transfers } from "@/components/console/transfers/transfers";

export const metadata = { title: "Transfers" };

export default function TransfersPage(): ReactNode {
  return (
    <ConsolePage
      title="Transfers"
      description="Money that payers sent by themselves. Without a customer’s exact account number, it waits here for you to assign."
      action={
        <>
          <RecordTransfer />
          <ImportLink />
        </>
      }
    >
      <Transfers />
    </ConsolePage>
  );
}
