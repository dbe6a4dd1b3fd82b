import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { sellerOnPages } from "@/app/seller";
import type { Viewer } from "@/app/viewer";
import { BillingPage } from "@/components/billing/billing-page";
import { CARD_CHECK } from "@/components/billing/methods/card-check";
import { RECENT_PAYMENTS } from "@/components/billing/overview/load";
import { readCustomer } from "@/lib/billing/books/load";
import { listMethods } from "@/lib/billing/methods/list";
import { readDetails } from "@/lib/billing/preferences/details";
import { mpesaCapIn, readCatalog } from "@/lib/billing/catalog/read";
import { plansOffered } from "@/lib/pricing/catalog";
import { subscriptionView } from "@/lib/billing/subscriptions/view";
import { readPaybill } from "@/lib/billing/transfers/view";
import type { OrganizationView } from "@/lib/contract/identity";
import { listPayments } from "@/lib/reports/history/payments";
import { readSpending } from "@/lib/reports/history/spending";
import { appContext } from "@/lib/runtime";
import { viewerOf } from "./address";
import { BillingFrame } from "./frame";

export const metadata: Metadata = { title: "Billing" };

export default async function Billing(props: PageProps): Promise<ReactNode> {
  const query = await readQuery(props);
  const viewer = await viewerOf("/billing", query, query.reference);
  if (await isOnlyStaff(viewer)) redirect("/console");
  return (
    <BillingFrame viewer={viewer} section="/billing" title="Billing">
      {overviewOf}
    </BillingFrame>
  );
}

/** Signing in leads here, and staff who are in no organization have come for the console. */
async function isOnlyStaff({ user, organization, namedButForeign }: Viewer): Promise<boolean> {
  if (organization || namedButForeign) return false;
  return (await appContext().db.staff.count({ where: { userId: user.id } })) > 0;
}

async function overviewOf({ id, name }: OrganizationView): Promise<ReactNode> {
  const ctx = appContext();
  const { mode, mpesaCap, sandboxUrl } = ctx.settings;
  const snapshot = await readCustomer(ctx, id);
  const [recent, spending, details, paybill] = await Promise.all([
    listPayments(ctx, id, { limit: RECENT_PAYMENTS, group: "bill" }),
    readSpending(ctx, id),
    readDetails(ctx, id),
    readPaybill(ctx, snapshot),
  ]);
  const subscription = subscriptionView(snapshot, mpesaCap);
  const methods = listMethods(snapshot);
  const catalog = await readCatalog(ctx.db, subscription.currency);
  const { paid, refunded } = recent.totals;
  return (
    <BillingPage
      key={id}
      setup={{
        organizationId: id,
        organizationName: name,
        mpesaCap: mpesaCapIn(ctx, subscription.currency),
        catalog: { ...catalog, plans: plansOffered(catalog, subscription.plan) },
        sandboxUrl,
        hasTestClock: mode !== "live",
        seller: sellerOnPages(),
        hasPaid: paid.amount + refunded.amount > CARD_CHECK,
      }}
      overview={{ subscription, methods, payments: recent.data, spending, details, paybill }}
      readAt={ctx.now().getTime()}
    />
  );
}
