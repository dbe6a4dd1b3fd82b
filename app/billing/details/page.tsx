import type { Metadata } from "next";
import type { ReactNode } from "react";
import { viewerOf } from "@/app/billing/address";
import { BillingFrame } from "@/app/billing/frame";
import { type PageProps, readQuery } from "@/app/query";
import { DetailsForm } from "@/components/history/details-form";
import { readDetails } from "@/lib/billing/preferences/details";
import { appContext } from "@/lib/runtime";

export const metadata: Metadata = { title: "Billing details" };

export default async function Details(props: PageProps): Promise<ReactNode> {
  const viewer = await viewerOf("/billing/details", await readQuery(props));
  return (
    <BillingFrame
      viewer={viewer}
      section="/billing"
      title="Billing details"
      description="They go on new invoices. To correct an earlier one, open its payment."
      nested
    >
      {async ({ id, currency }) => (
        <DetailsForm
          organizationId={id}
          currency={currency}
          details={await readDetails(appContext(), id)}
        />
      )}
    </BillingFrame>
  );
}
