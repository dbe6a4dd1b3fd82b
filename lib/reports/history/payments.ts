import { paymentView } from "@/lib/billing/payments/view";
import { refresh } from "@/lib/billing/reconciliation/check-payment";
import { refundView } from "@/lib/billing/refunds/view";
import type { Context } from "@/lib/context";
import type { Paging } from "@/lib/contract/fields";
import type { PaymentDetail, PaymentList, PaymentsQuery } from "@/lib/contract/history";
import { pageOf } from "@/lib/contract/paging";
import { PAYMENT_STATUSES } from "@/lib/contract/payments";
import { invoiceSummary } from "@/lib/invoices/view";
import type { Payment, Prisma } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { sum, toMajor } from "@/lib/pricing/money";
import { matching } from "./search";

type Totals = PaymentList["totals"];

export async function totalsByStatus(
  { db }: Context,
  where: Prisma.PaymentWhereInput,
): Promise<Totals> {
  const groups = await db.payment.groupBy({
    by: "status",
    where,
    _count: true,
    _sum: { amount: true, refundedAmount: true },
  });
  const entries = PAYMENT_STATUSES.map((status) => {
    const group = groups.find((candidate) => candidate.status === status);
    const amount = toMajor(group?._sum.amount ?? 0);
    const refundedAmount = toMajor(group?._sum.refundedAmount ?? 0);
    return [status, { count: group?._count ?? 0, amount, refundedAmount }];
  });
  return Object.fromEntries(entries) as Totals;
}

/** One page of the history, newest first. */
export async function findPayments(
  ctx: Context,
  organizationId: string,
  { status, search, ...query }: PaymentsQuery,
): Promise<{ payments: Payment[]; paging: Paging; totals: Totals }> {
  const page = pageOf(query);
  const found = await matching(ctx, organizationId, { search });
  const [payments, totals] = await Promise.all([
    ctx.db.payment.findMany({
      where: status ? { ...found, status } : found,
      orderBy: { id: "desc" },
      ...page.rows,
    }),
    totalsByStatus(ctx, found),
  ]);
  const counted = status ? [totals[status]] : Object.values(totals);
  return { payments, totals, paging: page.describe(sum(counted.map(({ count }) => count))) };
}

export async function listPayments(
  ctx: Context,
  organizationId: string,
  query: PaymentsQuery,
): Promise<PaymentList> {
  const { payments, ...rest } = await findPayments(ctx, organizationId, query);
  return { success: true, data: payments.map(paymentView), ...rest };
}

export async function paymentDetail(ctx: Context, payment: Payment): Promise<PaymentDetail> {
  // Only money that arrived has either, and open payments are polled.
  if (!payment.effect) return { ...paymentView(payment), invoices: [], refunds: [] };
  const ofPayment = { where: { paymentId: payment.id }, orderBy: { id: "asc" } } as const;
  const [invoices, refunds] = await Promise.all([
    ctx.db.invoice.findMany({ ...ofPayment, omit: { content: true } }),
    ctx.db.refund.findMany(ofPayment),
  ]);
  return {
    ...paymentView(payment),
    invoices: invoices.map((invoice) => invoiceSummary(ctx, invoice, payment)),
    refunds: refunds.map((refund) => refundView(refund, payment.reference)),
  };
}

/** Asks the gateway first when the payment is open. */
export async function readPayment(
  ctx: Context,
  organizationId: string,
  reference: string,
): Promise<PaymentDetail> {
  const payment = await ctx.db.payment.findUnique({ where: { reference } });
  if (payment?.organizationId !== organizationId) {
    throw new Refusal(
      "not_found",
      "This organization has no payment with that reference. See GET /v1/billing/payments.",
    );
  }
  return paymentDetail(ctx, await refresh(ctx, payment));
}
