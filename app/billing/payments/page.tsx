import type { Metadata } from "next";
import type { ReactNode } from "react";
import { readLeniently, viewerOf } from "@/app/billing/address";
import { BillingFrame } from "@/app/billing/frame";
import { type PageProps, readQuery } from "@/app/query";
import { History } from "@/components/history/history";
import { orgHref } from "@/components/org-href";
import { buttonClass } from "@/components/ui/button";
import { ButtonLink } from "@/components/ui/button-link";
import { Icon } from "@/components/ui/icon";
import { paymentsQuery } from "@/lib/contract/history";
import { listPayments } from "@/lib/reports/history/payments";
import { appContext } from "@/lib/runtime";

export const metadata: Metadata = { title: "Payments" };

export default async function Payments(props: PageProps): Promise<ReactNode> {
  const given = await readQuery(props);
  const viewer = await viewerOf("/billing/payments", given);
  const query = readLeniently(paymentsQuery, given);
  const { status, search, from, to } = query;
  const actions = ({ id }: { id: string }): ReactNode => (
    <div className="flex gap-2">
      <ButtonLink href={orgHref("/billing/invoices", id, { from, to })} size="small">
        Invoices
      </ButtonLink>
      <a
        href={orgHref("/v1/billing/payments.csv", id, { status, search, from, to })}
        download
        className={buttonClass({ size: "small" })}
      >
        <Icon name="download" /> Export CSV
      </a>
    </div>
  );
  return (
    <BillingFrame viewer={viewer} section="/billing/payments" title="Payments" action={actions}>
      {async ({ id, currency }) => (
        <History
          organizationId={id}
          currency={currency}
          query={query}
          refusedTo={to ? undefined : given.to}
          list={await listPayments(appContext(), id, { ...query, group: "bill" })}
        />
      )}
    </BillingFrame>
  );
}
