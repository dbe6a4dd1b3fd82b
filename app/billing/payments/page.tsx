import type { Metadata } from "next";
import type { ReactNode } from "react";
import { readLeniently, viewerOf } from "@/app/billing/address";
import { BillingFrame } from "@/app/billing/frame";
import { type PageProps, readQuery } from "@/app/query";
import { History } from "@/components/history/history";
import { orgHref } from "@/components/org-href";
import { buttonClass } from "@/components/ui/button";
import { Icon } from "@/components/ui/icon";
import { paymentsQuery } from "@/lib/contract/history";
import { listPayments } from "@/lib/reports/history/payments";
import { appContext } from "@/lib/runtime";

export const metadata: Metadata = { title: "Payments" };

export default async function Payments(props: PageProps): Promise<ReactNode> {
  const given = await readQuery(props);
  const viewer = await viewerOf("/billing/payments", given);
  const query = readLeniently(paymentsQuery, given);
  const { status, search } = query;
  const download = ({ id }: { id: string }): ReactNode => (
    <a
      href={orgHref("/v1/billing/payments.csv", id, { status, search })}
      download
      className={buttonClass({ size: "small" })}
    >
      <Icon name="download" /> Export CSV
    </a>
  );
  return (
    <BillingFrame viewer={viewer} section="/billing/payments" title="Payments" action={download}>
      {async ({ id, currency }) => (
        <History
          organizationId={id}
          currency={currency}
          query={query}
          list={await listPayments(appContext(), id, query)}
        />
      )}
    </BillingFrame>
  );
}
