import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { PaymentList } from "@/components/console/payments/payment-list";

export const metadata: Metadata = { title: "Payments" };

export default function Page(): ReactNode {
  return (
    <ConsolePage title="Payments">
      <PaymentList />
    </ConsolePage>
  );
}
