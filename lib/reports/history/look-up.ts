import { readCustomer } from "@/lib/billing/books/load";
import { readDetails } from "@/lib/billing/preferences/details";
import { subscriptionView } from "@/lib/billing/subscriptions/view";
import type { Context } from "@/lib/context";
import { readInvoiceNumber } from "@/lib/invoices/number";
import type { Payment } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { toMajor } from "@/lib/pricing/money";
import { listPayments, paymentDetail } from "./payments";

const LATEST_PAYMENTS = 10;

/** For the operator, across all organizations, by whatever a payer or a gateway quotes. */
export async function lookUpPayment({ db }: Context, key: string): Promise<Payment> {
  const number = readInvoiceNumber(key);
  // Maya shows a reference without its prefix.
  const reference = `NI-${key.toLowerCase().replace(/^ni-/, "")}`;
  const payment = number
    ? await db.invoice.findUnique({ where: { kind_number: number } }).payment()
    : await db.payment.findFirst({
        where: { OR: [{ reference }, { id: key }, { gatewayId: key }] },
      });
  if (payment) return payment;
  throw new Refusal("not_found", `No payment has the reference, invoice number or id ${key}.`);
}

export async function paymentReport(ctx: Context, key: string): Promise<object> {
  const payment = await lookUpPayment(ctx, key);
  const { organizationId, gatewayId, receivedAmount, receivedCurrency } = payment;
  return {
    organizationId,
    ...(await paymentDetail(ctx, payment)),
    gatewayId,
    gatewaySaid: payment.failureDetail,
    received: receivedCurrency && { amount: toMajor(receivedAmount), currency: receivedCurrency },
  };
}

export async function organizationReport(ctx: Context, organizationId: string): Promise<object> {
  const snapshot = await readCustomer(ctx, organizationId);
  const [details, members, payments, flags] = await Promise.all([
    readDetails(ctx, organizationId),
    ctx.db.membership.findMany({
      where: { organizationId },
      orderBy: { createdAt: "asc" },
      select: { role: true, user: { select: { email: true, mayaCustomerId: true } } },
    }),
    listPayments(ctx, organizationId, { limit: LATEST_PAYMENTS }),
    ctx.db.flag.findMany({
      where: { organizationId, resolvedAt: null },
      select: { key: true, message: true },
    }),
  ]);
  return {
    id: organizationId,
    name: snapshot.customer.name,
    details,
    members: members.map(({ role, user }) => ({ ...user, role })),
    subscription: subscriptionView(snapshot, ctx.settings.mpesaCap),
    totals: payments.totals,
    latestPayments: payments.data.map(({ createdAt, reference, status, amount, description }) => ({
      createdAt,
      reference,
      status,
      amount,
      description,
    })),
    flags,
  };
}
