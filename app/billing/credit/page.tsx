import type { Metadata } from "next";
import type { ReactNode } from "react";
import { readLeniently, viewerOf } from "@/app/billing/address";
import { BillingFrame } from "@/app/billing/frame";
import { type PageProps, readQuery } from "@/app/query";
import { Statement } from "@/components/history/statement";
import { pageQuery } from "@/lib/contract/paging";
import { readCreditStatement } from "@/lib/reports/history/credit";
import { appContext } from "@/lib/runtime";

export const metadata: Metadata = { title: "Credit statement" };

export default async function Credit(props: PageProps): Promise<ReactNode> {
  const given = await readQuery(props);
  const viewer = await viewerOf("/billing/credit", given);
  const { page } = readLeniently(pageQuery, given);
  return (
    <BillingFrame viewer={viewer} section="/billing" title="Credit statement" nested>
      {async ({ id }) => (
        <Statement
          organizationId={id}
          statement={await readCreditStatement(appContext(), id, { page })}
        />
      )}
    </BillingFrame>
  );
}
