import type { Metadata } from "next";
import type { ReactNode } from "react";
import { readLeniently, viewerOf } from "@/app/billing/address";
import { BillingFrame } from "@/app/billing/frame";
import { type PageProps, readQuery } from "@/app/query";
import { Invoices } from "@/components/history/invoice-list";
import { invoicesQuery } from "@/lib/contract/invoices";
import { listInvoices } from "@/lib/invoices/read";
import { appContext } from "@/lib/runtime";

export const metadata: Metadata = { title: "Invoices" };

export default async function InvoicesPage(props: PageProps): Promise<ReactNode> {
  const given = await readQuery(props);
  const viewer = await viewerOf("/billing/invoices", given);
  const query = readLeniently(invoicesQuery, given);
  return (
    <BillingFrame viewer={viewer} section="/billing/payments" title="Invoices" nested>
      {async ({ id, currency }) => (
        <Invoices
          organizationId={id}
          currency={currency}
          query={query}
          refusedTo={query.to ? undefined : given.to}
          list={await listInvoices(appContext(), id, query)}
        />
      )}
    </BillingFrame>
  );
}
