import { liveSubscription } from "@/lib/billing/books/customer";
import type { Snapshot } from "@/lib/billing/books/load";
import { payTo } from "@/lib/billing/books/pay-to";
import { awaitedOrder, fundOrder, orderExpiry } from "@/lib/billing/subscriptions/awaited-order";
import type { Context } from "@/lib/context";
import { iso } from "@/lib/contract/format";
import type { OrderView, PaybillView } from "@/lib/contract/transfers";
import { toMajor } from "@/lib/pricing/money";
import { standingOrderFor } from "@/lib/pricing/standing-order";
import { dueAt, renewalTerms } from "@/lib/pricing/subscription";

export const proFormaUrl = (
  appUrl: string,
  order: { reference: string; organizationId: string; payLinkId?: string | null },
): string =>
  order.payLinkId
    ? `${appUrl}/v1/pay-link-payments/${order.reference}/pro-forma`
    : `${appUrl}/v1/billing/payments/${order.reference}/pro-forma?org=${order.organizationId}`;

function orderView({ settings }: Context, snapshot: Snapshot): OrderView | null {
  const order = awaitedOrder(snapshot);
  if (!order) return null;
  const { customer } = snapshot;
  const { reference, description } = order;
  return {
    reference,
    description,
    amountDue: toMajor(fundOrder(customer, order).amountDue),
    payBy: iso(orderExpiry(order)),
    proFormaUrl: proFormaUrl(settings.appUrl, { reference, organizationId: customer.id }),
  };
}

/** Null for an organization that cannot pay by transfer. */
export async function readPaybill(ctx: Context, snapshot: Snapshot): Promise<PaybillView | null> {
  const to = payTo(ctx.settings, snapshot.customer);
  if (!to) return null;
  const live = liveSubscription(snapshot.customer);
  const renews = to.shortCode && live && !live.cancelAtPeriodEnd && !live.suspendedAt;
  const standing = renews ? standingOrderFor(renewalTerms(live), dueAt(live)) : null;
  const last = await ctx.db.transfer.findFirst({
    where: { organizationId: snapshot.customer.id, status: "booked" },
    orderBy: [{ createdAt: "desc" }, { paidAt: "desc" }],
  });
  return {
    ...to,
    order: orderView(ctx, snapshot),
    standingOrder: standing && { ...standing, amount: toMajor(standing.amount) },
    lastTransfer: last && { receipt: last.receipt, amount: toMajor(last.amount) },
  };
}
