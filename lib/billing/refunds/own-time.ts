import type { Books } from "@/lib/billing/books/books";
import type { Payment, Refund } from "@/lib/platform/db/generated/client";
import { daysBetween, later } from "@/lib/pricing/calendar";
import { type Minor, roundingStep, share, sum } from "@/lib/pricing/money";
import type { Period } from "@/lib/pricing/period";

/** A payment that bought time on a subscription, or a change to that time. */
export type TimePayment = Payment & { periodStart: Date; periodEnd: Date; refunds: Refund[] };

/** What has been paid for a subscription from `payment` on, oldest first. */
export async function paidSince(
  { tx }: Books,
  payment: Payment,
  subscriptionId: string,
): Promise<TimePayment[]> {
  const { id, organizationId, paidAt } = payment;
  const payments = await tx.payment.findMany({
    where: {
      organizationId,
      OR: [{ id }, { subscriptionId, paidAt: { gte: paidAt ?? undefined } }],
    },
    orderBy: [{ paidAt: "asc" }, { resolvedAt: "asc" }, { id: "asc" }],
    include: { refunds: true },
  });
  return payments
    .slice(payments.findIndex((each) => each.id === id))
    .filter(
      (each): each is TimePayment => each.subscriptionId === subscriptionId && !!each.periodEnd,
    );
}

/**
 * Whether a period holds time that `payment` bought: it lies in the span that was paid for, and no
 * purchase or renewal since then has taken that part of the span over.
 */
export function holdsTimeOf(payment: TimePayment, since: TimePayment[], period: Period): boolean {
  const takenOver = since.some(
    ({ purpose, periodStart }) =>
      purpose !== "change" && periodStart < payment.periodEnd && periodStart <= period.start,
  );
  return !takenOver && period.start < payment.periodEnd && period.end > payment.periodStart;
}

/**
 * What is left of a payment, at the price that it paid, less what earlier reversals took. A period
 * that was upgraded holds the money of several payments, and this is one payment's part of it.
 */
export function unusedPart({ customer }: Books, payment: TimePayment, now: Date): Minor {
  const { periodEnd, refunds } = payment;
  // Trial days are never charged for, even by a change made during them.
  const trialEnd =
    customer.subscription?.id === payment.subscriptionId && customer.subscription.trialEnd;
  const periodStart = later(payment.periodStart, trialEnd || payment.periodStart);
  if (refunds.some(({ undidChange }) => undidChange)) return 0;
  const daysFrom = (from: Date): number => Math.max(0, Math.ceil(daysBetween(from, periodEnd)));
  const [left, whole] = [daysFrom(later(now, periodStart)), Math.max(1, daysFrom(periodStart))];
  const paid = Number(payment.amount + payment.creditApplied);
  const taken = sum(refunds.map(({ timeTaken }) => Number(timeTaken)));
  return Math.max(0, share(paid, left, whole, roundingStep(payment.currency)) - taken);
}
