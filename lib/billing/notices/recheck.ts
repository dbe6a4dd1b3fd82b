import { type Customer, liveSubscription } from "@/lib/billing/books/customer";
import { standingOf } from "@/lib/billing/refunds/outcome";
import {
  reminderNotice,
  suspensionNotice,
  unpaidNotice,
  upcomingRenewal,
} from "@/lib/billing/subscriptions/renewal-notices";
import type { Context } from "@/lib/context";
import type { Notice, NoticeMail } from "@/lib/platform/queue/notices";
import { dueAt, paidThrough, type Subscription } from "@/lib/pricing/subscription";

interface Reading {
  ctx: Context;
  customer: Customer;
  now: Date;
}

/** The subscription, if a renewal of it is still to be paid. */
export function renewing(customer: Customer): Subscription | null {
  const live = liveSubscription(customer);
  return live && !live.cancelAtPeriodEnd && !customer.heldAt ? live : null;
}

/** Whether a later reminder or try has been made, which has a mail of its own. */
function overtaken({ handledThrough }: Subscription, { notice, at }: NoticeMail): boolean {
  if (at) return handledThrough > new Date(at);
  const nextTryAt = notice.kind === "renewal_unpaid" && notice.nextTryAt;
  return nextTryAt ? handledThrough >= new Date(nextTryAt) : false;
}

function recheckRenewal(
  reading: Reading,
  mail: NoticeMail,
  notice: Extract<Notice, { renewal: unknown }>,
): Notice | null {
  const subscription = renewing(reading.customer);
  if (!subscription || dueAt(subscription).toISOString() !== notice.renewal.dueAt) return null;
  const ahead = reading.now < dueAt(subscription);
  switch (notice.kind) {
    case "renewal_ahead":
      return ahead ? { ...notice, renewal: upcomingRenewal(reading, subscription) } : null;
    case "renewal_reminder":
      return ahead && !overtaken(subscription, mail) ? reminderNotice(reading, subscription) : null;
    case "renewal_unpaid":
      return subscription.status === "past_due" && !overtaken(subscription, mail)
        ? { ...notice, ...unpaidNotice(reading, subscription, notice.reason) }
        : null;
    case "suspended":
      return (
        subscription.suspendedAt &&
        suspensionNotice(reading, subscription, subscription.suspendedAt)
      );
  }
}

/**
 * The notice as the books would write it now, or null if it is no longer true. One that records
 * money that has moved is always true.
 */
export async function recheck(reading: Reading, mail: NoticeMail): Promise<Notice | null> {
  const { ctx, customer } = reading;
  const { notice } = mail;
  if ("renewal" in notice) return recheckRenewal(reading, mail, notice);
  const live = liveSubscription(customer);
  const keptIf = (holds: unknown): Notice | null => (holds ? notice : null);
  switch (notice.kind) {
    case "card_challenge": {
      const where = { organizationId: customer.id, checkoutUrl: notice.url };
      return keptIf(await ctx.db.payment.count({ where: { ...where, status: "pending" } }));
    }
    case "cancellation_scheduled":
      if (!live?.cancelAtPeriodEnd) return null;
      return { ...notice, accessUntil: paidThrough(live).toISOString() };
    case "resumed":
      return keptIf(live && !live.cancelAtPeriodEnd);
    case "ended":
      return keptIf(!live);
    case "held":
      return keptIf(customer.heldAt);
    case "released":
      return keptIf(!customer.heldAt);
    case "refund_started": {
      const { reference, amount, facts } = notice;
      const where = { payment: { reference }, amount, status: "pending" } as const;
      if ((await ctx.db.refund.count({ where })) === 0) return null;
      return { ...notice, facts: { ...facts, after: standingOf(reading) } };
    }
    case "refunded":
      if (!notice.facts) return notice;
      return { ...notice, facts: { ...notice.facts, after: standingOf(reading) } };
    case "refund_failed":
      return { ...notice, after: standingOf(reading) };
    default:
      return notice;
  }
}
