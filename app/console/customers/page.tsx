import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { CustomerList } from "@/components/console/customers/customer-list";

export const metadata: Metadata = { title: "Customers" };

export default function Page(): ReactNode {
  return (
    <ConsolePage title="Customers">
      <CustomerList />
    </ConsolePage>
  );
}
