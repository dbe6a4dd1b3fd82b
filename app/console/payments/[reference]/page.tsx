import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PaymentPage } from "@/components/console/payments/payment-page";

export const metadata: Metadata = { title: "Payment" };

export default async function Page(props: {
  params: Promise<{ reference: string }>;
}): Promise<ReactNode> {
  return <PaymentPage reference={(await props.params).reference} />;
}
