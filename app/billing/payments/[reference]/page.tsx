import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { isReference, viewerOf } from "@/app/billing/address";
import { BillingFrame } from "@/app/billing/frame";
import { type PageProps, readQuery } from "@/app/query";
import { PaymentRecord } from "@/components/history/payment-record";
import { readDetails } from "@/lib/billing/preferences/details";
import { readInvoice } from "@/lib/invoices/read";
import { Refusal } from "@/lib/platform/errors";
import { readPayment } from "@/lib/reports/history/payments";
import { otherTries } from "@/lib/reports/history/tries";
import { appContext } from "@/lib/runtime";

export const metadata: Metadata = { title: "Payment" };

interface PaymentProps extends PageProps {
  params: Promise<{ reference: string }>;
}

export default async function Payment(props: PaymentProps): Promise<ReactNode> {
  const { reference } = await props.params;
  if (!isReference(reference)) notFound();
  const viewer = await viewerOf(
    `/billing/payments/${reference}`,
    await readQuery(props),
    reference,
  );
  return (
    <BillingFrame viewer={viewer} section="/billing/payments" title="Payment" nested>
      {({ id }) => recordOf(id, reference)}
    </BillingFrame>
  );
}

async function recordOf(organizationId: string, reference: string): Promise<ReactNode> {
  const ctx = appContext();
  const payment = await readPayment(ctx, organizationId, reference).catch((error: unknown) => {
    if (error instanceof Refusal && error.code === "not_found") notFound();
    throw error;
  });
  const invoices = await Promise.all(
    payment.invoices.map(({ id }) => readInvoice(ctx, organizationId, id)),
  );
  const tries = await otherTries(ctx, reference);
  const details = await readDetails(ctx, organizationId);
  return <PaymentRecord {...{ organizationId, payment, invoices, details, tries }} />;
}
