import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { Deliveries } from "@/components/console/webhooks/deliveries";
import { AddEndpoint, Endpoints } from "@/components/console/webhooks/endpoints";

export const metadata: Metadata = { title: "Webhooks" };

export default function Page(): ReactNode {
  return (
    <ConsolePage title="Webhooks" action={<AddEndpoint />}>
      <Endpoints />
      <Deliveries />
    </ConsolePage>
  );
}
