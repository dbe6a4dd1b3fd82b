import { paymentView } from "@/lib/billing/payments/view";
import { claimed } from "@/lib/billing/refunds/update";
import type { Context } from "@/lib/context";
import type { DayRange } from "@/lib/contract/days";
import type { MatchKind } from "@/lib/contract/operator/customers";
import type { SellerPayment, SellerPaymentDetail } from "@/lib/contract/operator/payments";
import type { SellerPaymentList, SellerPaymentsQuery } from "@/lib/contract/operator/payments";
import { pageOf } from "@/lib/contract/paging";
import { daysIn } from "@/lib/invoices/local-days";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import { sellersInvoice } from "@/lib/invoices/view";
import type { Payment, Prisma } from "@/lib/platform/db/generated/client";
import { CURRENCIES, toMajor } from "@/lib/pricing/money";
import { paymentDetail } from "../history/payments";
import { search } from "../search/search";

type Where = Prisma.PaymentWhereInput;

const INCLUDED = {
  organization: { select: { name: true } },
  refunds: true,
  invoices: {
    where: { kind: "invoice" },
    select: { kind: true, number: true },
    orderBy: { revision: "desc" },
  },
} as const;

function sellerPayment(
  payment: Prisma.PaymentGetPayload<{ include: typeof INCLUDED }>,
): SellerPayment {
  const { organizationId, gateway, gatewayId, receivedAmount, receivedCurrency } = payment;
  const [invoice] = payment.invoices;
  return {
    organizationId,
    organizationName: payment.organization.name,
    ...paymentView(payment),
    invoiceNumber: invoice ? formatInvoiceNumber(invoice) : null,
    refundable: toMajor(Math.max(0, Number(receivedAmount) - claimed(payment.refunds))),
    gateway,
    gatewayId,
    gatewaySaid: payment.failureDetail,
    received: receivedCurrency
      ? { amount: toMajor(receivedAmount), currency: receivedCurrency }
      : null,
  };
}

/** Newest first. */
export async function findSellerPayments(
  { db }: Context,
  where: Where,
  rows?: { skip: number; take: number },
): Promise<SellerPayment[]> {
  const found = await db.payment.findMany({
    where,
    include: INCLUDED,
    orderBy: { id: "desc" },
    ...rows,
  });
  return found.map(sellerPayment);
}

export async function readSellerPayment(
  ctx: Context,
  { id }: Payment,
): Promise<SellerPaymentDetail> {
  const payment = await ctx.db.payment.findUniqueOrThrow({ where: { id }, include: INCLUDED });
  const { invoices, replacedInvoices, refunds } = await paymentDetail(ctx, payment);
  return {
    ...sellerPayment(payment),
    invoices: invoices.map((invoice) => sellersInvoice(ctx, invoice)),
    replacedInvoices: replacedInvoices.map((invoice) => sellersInvoice(ctx, invoice)),
    refunds,
  };
}

/** Days are each currency's own, and a payment's is the day that the money came. */
function onDays(days: DayRange): Where {
  if (!days.from && !days.to) return {};
  const ways = CURRENCIES.flatMap((currency) => {
    const range = daysIn(currency, days);
    return [
      { currency, paidAt: range },
      { currency, paidAt: null, createdAt: range },
    ];
  });
  return { OR: ways };
}

const NAMES_A_PAYMENT: MatchKind[] = ["id", "reference", "invoice", "receipt"];

async function foundBy(ctx: Context, typed?: string): Promise<Where> {
  if (!typed) return {};
  const [references, customers] = [new Set<string>(), new Set<string>()];
  for (const { by, reference, organizationId } of await search(ctx, typed)) {
    if (reference && NAMES_A_PAYMENT.includes(by)) references.add(reference);
    else customers.add(organizationId);
  }
  return {
    OR: [{ reference: { in: [...references] } }, { organizationId: { in: [...customers] } }],
  };
}

export async function listSellerPayments(
  ctx: Context,
  query: SellerPaymentsQuery,
): Promise<SellerPaymentList> {
  const { organizationId, currency, status = { not: "unsent" } as const } = query;
  const page = pageOf(query);
  const where = {
    organizationId,
    currency,
    status,
    AND: [onDays(query), await foundBy(ctx, query.search)],
  };
  const [data, total] = await Promise.all([
    findSellerPayments(ctx, where, page.rows),
    ctx.db.payment.count({ where }),
  ]);
  return { success: true, data, paging: page.describe(total) };
}
