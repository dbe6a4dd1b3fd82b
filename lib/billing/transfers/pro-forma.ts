import { readCustomer } from "@/lib/billing/books/load";
import { carriedBy, orderOf, type SubscriptionOrder } from "@/lib/billing/payments/record/order";
import { awaitedOrder, fundOrder, orderExpiry } from "@/lib/billing/subscriptions/awaited-order";
import { carriedInLines } from "@/lib/billing/subscriptions/next-renewal";
import type { Context } from "@/lib/context";
import { proForma, renderPdf } from "@/lib/invoices/printout";
import type { Prisma } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { priceLines } from "@/lib/pricing/period";
import { fundingLines } from "@/lib/pricing/proration";

/** A pay link shows its holder the organization's name, and no more. */
const WITHHELD = { legalName: null, address: null, billingEmail: null, taxPin: null };

/** The pro forma invoice of an open order, with what is due now. */
export async function renderProForma(
  ctx: Context,
  where: Prisma.PaymentWhereUniqueInput,
): Promise<Buffer> {
  const payment = await ctx.db.payment.findUnique({ where });
  const snapshot = payment && (await readCustomer(ctx, payment.organizationId));
  const awaited = snapshot && awaitedOrder(snapshot);
  if (!awaited || awaited.reference !== payment.reference) {
    const message =
      "No order with that reference awaits a transfer. It may be paid, or have ended.";
    throw new Refusal("not_found", message);
  }
  const { customer } = snapshot;
  const order = orderOf(payment) as SubscriptionOrder;
  const lines = [
    ...(order.purpose === "change" ? order.lines : priceLines(order.terms, payment.description)),
    ...carriedInLines(carriedBy(order).carriedIn),
    ...fundingLines(fundOrder(customer, awaited)),
  ];
  const buyer = where.organizationId ? customer : { ...customer, ...WITHHELD };
  return renderPdf(
    ctx,
    payment.organizationId,
    proForma(ctx.settings, buyer, {
      reference: payment.reference,
      lines,
      issuedAt: payment.createdAt,
      payBy: orderExpiry(awaited),
    }),
  );
}
