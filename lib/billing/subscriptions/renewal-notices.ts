import type { Customer } from "@/lib/billing/books/customer";
import { renewalMethod, timelineOf } from "@/lib/billing/books/default-method";
import { methodLabel } from "@/lib/billing/methods/describe";
import type { Context } from "@/lib/context";
import { iso } from "@/lib/contract/format";
import type { NoticeOf, UpcomingRenewal } from "@/lib/platform/queue/notices";
import { dueAt, type Subscription } from "@/lib/pricing/subscription";
import { firstTryAt, graceEnd, nextTryAt, suspensionEnd } from "@/lib/pricing/timeline";
import { actionNeeded, canCollect, quoteRenewal } from "./next-renewal";

// Each is written when its step is taken, and again just before the mail goes.

interface Reading {
  ctx: Context;
  customer: Customer;
}

export function upcomingRenewal(
  { ctx, customer }: Reading,
  subscription: Subscription,
): UpcomingRenewal {
  const { terms, amountDue, creditApplied } = quoteRenewal(customer, subscription);
  const method = renewalMethod(customer);
  const collects =
    method && !subscription.suspendedAt && canCollect(customer, amountDue, ctx.settings.mpesaCap);
  return {
    ...terms,
    dueAt: dueAt(subscription).toISOString(),
    amountDue,
    creditApplied,
    collect: collects
      ? {
          by: method.channel === "card" ? "card" : "prompt",
          method: methodLabel(method),
          at: firstTryAt(timelineOf(customer, subscription)).toISOString(),
          expired: actionNeeded(customer, subscription) === "card_expiring",
        }
      : null,
  };
}

/** Null when the renewal will pay itself. */
export function reminderNotice(
  reading: Reading,
  subscription: Subscription,
): NoticeOf<"renewal_reminder"> | null {
  const cause = actionNeeded(reading.customer, subscription);
  if (!cause) return null;
  const method = renewalMethod(reading.customer);
  const renewal = upcomingRenewal(reading, subscription);
  return { kind: "renewal_reminder", renewal, cause, methodLabel: method && methodLabel(method) };
}

export function unpaidNotice(
  reading: Reading,
  subscription: Subscription,
  reason: string | null,
): NoticeOf<"renewal_unpaid"> {
  const timeline = timelineOf(reading.customer, subscription);
  const renewal = upcomingRenewal(reading, subscription);
  const willRetry = renewal.collect !== null || renewal.amountDue === 0;
  return {
    kind: "renewal_unpaid",
    renewal,
    reason,
    nextTryAt: willRetry ? iso(nextTryAt(timeline)) : null,
    accessUntil: graceEnd(timeline).toISOString(),
  };
}

export function suspensionNotice(
  reading: Reading,
  subscription: Subscription,
  since: Date,
): NoticeOf<"suspended"> {
  const renewal = upcomingRenewal(reading, subscription);
  return { kind: "suspended", renewal, endsAt: suspensionEnd(since).toISOString() };
}
