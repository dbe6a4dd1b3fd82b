import { paymentView } from "@/lib/billing/payments/view";
import { refresh } from "@/lib/billing/reconciliation/check-payment";
import { refundView } from "@/lib/billing/refunds/view";
import type { Context } from "@/lib/context";
import type { Paging } from "@/lib/contract/fields";
import type { HistoryQuery, PaymentDetail, PaymentList } from "@/lib/contract/history";
import { pageOf } from "@/lib/contract/paging";
import { PAYMENT_STATUSES } from "@/lib/contract/payments";
import { latestRevision } from "@/lib/invoices/family";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import { invoiceSummary } from "@/lib/invoices/view";
import { type Payment, Prisma } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { sum, toMajor } from "@/lib/pricing/money";
import { matching } from "./search";
import { eachBill, eachPayment } from "./tries";

type Totals = PaymentList["totals"];

interface StatusTotal {
  status: string;
  count: number;
  amount: bigint;
  refunded: bigint;
}

async function totalsOf({ db }: Context, rows: Prisma.Sql): Promise<Totals> {
  const groups = await db.$queryRaw<StatusTotal[]>`
    SELECT status::text, count(*)::int AS count, sum(amount)::bigint AS amount,
      sum(refunded_amount)::bigint AS refunded
    FROM (${rows}) listed GROUP BY 1`;
  const entries = PAYMENT_STATUSES.map((status) => {
    const group = groups.find((candidate) => candidate.status === status);
    const amount = toMajor(group?.amount ?? 0);
    const refundedAmount = toMajor(group?.refunded ?? 0);
    return [status, { count: group?.count ?? 0, amount, refundedAmount }];
  });
  return Object.fromEntries(entries) as Totals;
}

export async function totalsByStatus(ctx: Context, organizationId: string): Promise<Totals> {
  return totalsOf(ctx, eachPayment(await matching(ctx, organizationId, {})));
}

type Listed = Payment & { tries: number; invoiceNumber: string | null };

/** One page of the history, newest first. */
export async function findPayments(
  ctx: Context,
  organizationId: string,
  { status, group, ...query }: HistoryQuery,
): Promise<{ payments: Listed[]; paging: Paging; totals: Totals }> {
  const page = pageOf(query);
  const rows = (group ? eachBill : eachPayment)(await matching(ctx, organizationId, query));
  const [listed, totals] = await Promise.all([
    ctx.db.$queryRaw<{ id: string; tries: number; number: number | null }[]>`
      SELECT id, tries,
        (SELECT number FROM invoices WHERE payment_id = page.id AND kind = 'invoice'
          ORDER BY revision DESC LIMIT 1) AS number
      FROM (
        SELECT id, tries FROM (${rows}) listed
        ${status ? Prisma.sql`WHERE status::text = ${status}` : Prisma.empty}
        ORDER BY id DESC LIMIT ${page.rows.take} OFFSET ${page.rows.skip}
      ) page`,
    totalsOf(ctx, rows),
  ]);
  const byId = new Map(listed.map((row) => [row.id, row]));
  const stored = await ctx.db.payment.findMany({
    where: { id: { in: [...byId.keys()] } },
    orderBy: { id: "desc" },
  });
  const payments = stored.map((payment) => {
    const { tries = 1, number } = byId.get(payment.id) ?? {};
    const invoiceNumber = number ? formatInvoiceNumber({ kind: "invoice", number }) : null;
    return { ...payment, tries, invoiceNumber };
  });
  const counted = status ? [totals[status]] : Object.values(totals);
  return { payments, totals, paging: page.describe(sum(counted.map(({ count }) => count))) };
}

export async function listPayments(
  ctx: Context,
  organizationId: string,
  query: HistoryQuery,
): Promise<PaymentList> {
  const { payments, ...rest } = await findPayments(ctx, organizationId, query);
  const data = payments.map((payment) => {
    const { invoiceNumber, tries } = payment;
    return { ...paymentView(payment), invoiceNumber, tries };
  });
  return { success: true, data, ...rest };
}

export async function paymentDetail(ctx: Context, payment: Payment): Promise<PaymentDetail> {
  // Only money that arrived has either, and open payments are polled.
  if (!payment.effect)
    return { ...paymentView(payment), invoices: [], replacedInvoices: [], refunds: [] };
  const ofPayment = { where: { paymentId: payment.id }, orderBy: { id: "asc" } } as const;
  const [invoices, refunds] = await Promise.all([
    ctx.db.invoice.findMany({ ...ofPayment, omit: { content: true } }),
    ctx.db.refund.findMany(ofPayment),
  ]);
  const documents = invoices.map((invoice) => invoiceSummary(ctx, invoice, payment));
  const latest = latestRevision(documents);
  return {
    ...paymentView(payment),
    invoices: documents.filter(({ revision }) => revision === latest),
    replacedInvoices: documents.filter(({ revision }) => revision < latest),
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
