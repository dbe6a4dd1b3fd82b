import { paymentView } from "@/lib/billing/payments/view";
import { refresh } from "@/lib/billing/reconciliation/check-payment";
import type { Context } from "@/lib/context";
import type { PaymentsQuery } from "@/lib/contract/history";
import type { MyPayments, PaymentRecord } from "@/lib/contract/maya";
import { invoicePdfUrl } from "@/lib/invoices/view";
import type { Payment } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { sum, toMinor } from "@/lib/pricing/money";
import { findPayments, totalsByStatus } from "@/lib/reports/history/payments";
import { intervalOf } from "./words";

const DEFAULT_LIMIT = 10;

/** Loads what the records of these payments draw on, and returns the maker of one record. */
async function recordMaker(
  ctx: Context,
  organizationId: string,
  payments: Payment[],
): Promise<(payment: Payment) => PaymentRecord> {
  const { db } = ctx;
  const select = { id: true, mayaCustomerId: true } as const;
  const [organization, payers, invoices] = await Promise.all([
    db.organization.findUniqueOrThrow({
      where: { id: organizationId },
      select: {
        name: true,
        memberships: {
          where: { role: "owner" },
          orderBy: { createdAt: "asc" },
          take: 1,
          select: { user: { select } },
        },
      },
    }),
    db.user.findMany({
      where: { id: { in: payments.flatMap(({ userId }) => userId ?? []) } },
      select,
    }),
    db.invoice.findMany({
      where: { kind: "invoice", paymentId: { in: payments.map(({ id }) => id) } },
      select: { id: true, organizationId: true, paymentId: true },
      orderBy: { revision: "desc" },
    }),
  ]);
  return (payment) => {
    const user =
      payers.find(({ id }) => id === payment.userId) ?? organization.memberships[0]?.user;
    const invoice = invoices.find(({ paymentId }) => paymentId === payment.id);
    return {
      ...ownFields(payment),
      userId: user?.id ?? null,
      customerId: user?.mayaCustomerId ?? organizationId,
      receiptUrl: invoice ? invoicePdfUrl(ctx, invoice) : null,
      metadata: { name: organization.name, serviceName: payment.description },
    };
  };
}

function ownFields(
  payment: Payment,
): Omit<PaymentRecord, "userId" | "customerId" | "receiptUrl" | "metadata"> {
  const view = paymentView(payment);
  return {
    _id: view.id,
    reference: view.reference,
    subscriptionId: payment.subscriptionId,
    invoiceId: payment.gatewayId,
    paymentIntentId: payment.gatewayId,
    amount: Number(payment.amount),
    currency: view.currency.toLowerCase(),
    billingPeriodStart: view.periodStart,
    billingPeriodEnd: view.periodEnd,
    seats: view.seats,
    pricePerSeat: view.pricePerSeat && toMinor(view.pricePerSeat),
    interval: view.billingCycle && intervalOf(view.billingCycle),
    paymentMethod: view.method,
    status: view.status,
    failureReason: view.failureReason,
    createdAt: view.createdAt,
  };
}

/** Every record holds the organization's name, so searching for that finds them all. */
async function namesOrganization(
  { db }: Context,
  id: string,
  { search }: PaymentsQuery,
): Promise<boolean> {
  if (!search) return false;
  const { name } = await db.organization.findUniqueOrThrow({
    where: { id },
    select: { name: true },
  });
  return name.toLowerCase().includes(search.toLowerCase());
}

export async function listMyPayments(
  ctx: Context,
  organizationId: string,
  query: PaymentsQuery,
): Promise<MyPayments> {
  const limit = query.limit ?? DEFAULT_LIMIT;
  const search = (await namesOrganization(ctx, organizationId, query)) ? undefined : query.search;
  const found = await findPayments(ctx, organizationId, { ...query, search, limit });
  const narrowed = search ?? query.from ?? query.to;
  const totals = narrowed ? await totalsByStatus(ctx, organizationId) : found.totals;
  const toRecord = await recordMaker(ctx, organizationId, found.payments);
  return {
    stats: {
      totalPaid: toMinor(totals.paid.amount) - toMinor(totals.paid.refundedAmount),
      totalPending: toMinor(totals.pending.amount),
      totalFailed: toMinor(totals.failed.amount),
      totalRefunded: sum(Object.values(totals).map((total) => toMinor(total.refundedAmount))),
    },
    payments: { data: found.payments.map(toRecord), ...found.paging },
  };
}

export async function readMyPayment(
  ctx: Context,
  organizationId: string,
  id: string,
): Promise<PaymentRecord> {
  const stored = await ctx.db.payment.findUnique({ where: { id } });
  if (!stored || stored.status === "unsent") {
    throw new Refusal("not_found", "There is no such payment. Use an _id from my-payments.");
  }
  if (stored.organizationId !== organizationId) {
    throw new Refusal("forbidden", "This payment belongs to someone else.");
  }
  const payment = await refresh(ctx, stored);
  return (await recordMaker(ctx, organizationId, [payment]))(payment);
}
