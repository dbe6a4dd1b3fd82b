import type { Books } from "@/lib/billing/books/books";
import { availableCredit, liveSubscription } from "@/lib/billing/books/customer";
import { carriedBy, orderOf } from "@/lib/billing/payments/record/order";
import type { Voucher } from "@/lib/billing/payments/record/voucher";
import { catchUp } from "@/lib/billing/subscriptions/transact";
import type { Payment, Prisma } from "@/lib/platform/db/generated/client";
import { raiseFlag } from "@/lib/platform/flags";
import { describeTerms, sameTerms } from "@/lib/pricing/catalog";
import { lastPeriod } from "@/lib/pricing/subscription";

/**
 * Brings the subscription up to where it stood when a lost payment was priced. Otherwise a free
 * change, or a cancellation that was lifted, would turn the money into credit and the period would
 * be charged again.
 */
export async function replay(
  books: Books,
  payment: Payment,
  { subscription: was }: Voucher,
  lastEventAt: Date | null,
): Promise<void> {
  const { tx, customer } = books;
  const stored = liveSubscription(customer);
  if (!was || !stored) return;
  if (!lastEventAt || lastEventAt <= payment.createdAt) {
    stored.cancelAtPeriodEnd = was.cancelAtPeriodEnd;
  }
  catchUp(books);
  const live = liveSubscription(customer);
  if (!live) return;

  const order = orderOf(payment);
  if ("subscriptionId" in order && order.subscriptionId !== live.id) {
    if (await tx.subscription.count({ where: { id: order.subscriptionId } })) return;
    // It was bought after the backup too, and has been made again under a new id.
    const renamed = { ...order, subscriptionId: live.id } as unknown as Prisma.JsonObject;
    await tx.payment.update({ where: { id: payment.id }, data: { order: renamed } });
  }
  if (was.version <= live.version) return;

  live.version = was.version;
  live.scheduled = sameTerms(lastPeriod(live), was.renewsOn) ? null : was.renewsOn;
  const credit = Math.max(0, Number(payment.creditApplied) - availableCredit(customer));
  const carriedIn = "terms" in order ? carriedBy(order).carriedIn : 0;
  const carried = Math.max(0, carriedIn - customer.carriedAmount);
  books.post({
    kind: "unused_time",
    description: "Left over from a change of plan",
    legs: { credit: -credit, carried, subscription_sales: credit - carried },
  });
  await raiseFlag(tx, {
    kind: "restored",
    subject: payment.reference,
    message: `The subscription changed without a payment after the backup. It renews as ${describeTerms(was.renewsOn)} again; check its present plan and its credit with the customer.`,
    organizationId: customer.id,
    reference: payment.reference,
  });
}
