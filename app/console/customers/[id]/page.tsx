import type { Metadata } from "next";
import type { ReactNode } from "react";
import { CustomerPage } from "@/components/console/customers/customer-page";

export const metadata: Metadata = { title: "Customer" };

export default async function Page(props: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  return <CustomerPage id={(await props.params).id} />;
}
