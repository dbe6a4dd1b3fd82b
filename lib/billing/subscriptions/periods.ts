import type { Books } from "@/lib/billing/books/books";
import { liveSubscription } from "@/lib/billing/books/customer";
import { newId } from "@/lib/platform/ids";
import { addMs, localDay } from "@/lib/pricing/calendar";
import type { Minor } from "@/lib/pricing/money";
import type { Period } from "@/lib/pricing/period";
import {
  intendedTerms,
  isMovedBy,
  lastPeriod,
  paidThrough,
  type Periods,
  type Subscription,
} from "@/lib/pricing/subscription";

/** Gives a subscription other paid time. Reminders and tries begin afresh for the new due date. */
export function setPeriods({ now }: Books, subscription: Subscription, periods: Periods): void {
  const previousDue = paidThrough(subscription);
  subscription.periods = periods;
  subscription.version += 1;
  const move = subscription.priceMove;
  const sold = [lastPeriod(subscription), intendedTerms(subscription)];
  if (move && !sold.some((terms) => isMovedBy(move, terms))) subscription.priceMove = null;
  const onlyTrialLeft = periods.every(({ trial }) => trial);
  if (onlyTrialLeft && subscription.status === "active") subscription.status = "trial";
  const due = paidThrough(subscription);
  if (due.getTime() === previousDue.getTime()) return;
  subscription.deferredDueAt = null;
  subscription.graceFrom = null;
  subscription.graceExtendedTo = null;
  subscription.troubleSince = null;
  subscription.handledThrough = due > now ? now : addMs(due, -1);
}

/** Makes `period` the only one, on the live subscription or else on a new one. */
export function startAfresh(
  books: Books,
  period: Period,
  status: "trial" | "active",
): Subscription {
  const { customer, now } = books;
  const live = liveSubscription(customer);
  if (!live) books.replacedSubscription = customer.subscription;
  const onTrial = status === "trial";
  customer.subscription = {
    id: live?.id ?? newId("sub"),
    status,
    version: (live?.version ?? 0) + 1,
    periods: [period],
    anchorDay: localDay(onTrial ? period.end : period.start, customer.currency),
    cancelAtPeriodEnd: false,
    trialEnd: onTrial ? period.end : null,
    scheduled: null,
    priceMove: null,
    deferredDueAt: null,
    broughtForwardTo: null,
    graceFrom: null,
    graceExtendedTo: null,
    troubleSince: null,
    handledThrough: now,
    suspendedAt: null,
    endedAt: null,
    endReason: null,
  };
  return customer.subscription;
}

/** `paymentId` names the purchase that displaced the time, if one did. */
export function creditUnusedTime(
  books: Books,
  amount: Minor,
  description: string,
  paymentId?: string,
): void {
  books.post({
    kind: "unused_time",
    description,
    paymentId,
    legs: { subscription_sales: amount, credit: -amount },
  });
}
