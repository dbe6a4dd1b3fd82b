import type { Books } from "@/lib/billing/books/books";
import type { Caller, Context } from "@/lib/context";
import { formatNumericDate } from "@/lib/pricing/calendar";
import { type EndReason, paidThrough, type Subscription } from "@/lib/pricing/subscription";
import { announce } from "./announce";
import { requireLive } from "./guards";
import { transact } from "./transact";

const ENDED_AT_ONCE = "Subscription cancelled. It has ended, and nothing more will be charged.";

export function endNow(
  books: Books,
  subscription: Subscription,
  reason: Exclude<EndReason, "period_ended">,
): void {
  subscription.status = "cancelled";
  subscription.endedAt = books.now;
  subscription.endReason = reason;
  announce(books, "subscription.ended");
  books.notify({ kind: "ended", cause: reason === "cancelled_at_once" ? "cancelled" : reason });
}

/** Returns the message for the payer, which is the same however often they ask. */
export function cancelSubscription(ctx: Context, caller: Caller): Promise<string> {
  return transact(ctx, caller, async (books) => {
    const { tx, customer, now } = books;
    if (customer.subscription?.endReason === "cancelled_at_once") return ENDED_AT_ONCE;
    const subscription = requireLive(customer);
    const accessUntil = paidThrough(subscription);
    if (now >= accessUntil) {
      endNow(books, subscription, "cancelled_at_once");
      return ENDED_AT_ONCE;
    }
    if (!subscription.cancelAtPeriodEnd) {
      subscription.cancelAtPeriodEnd = true;
      // Its pay links are spent, and resuming does not bring them back.
      await tx.payLink.updateMany({
        where: { organizationId: customer.id, revokedAt: null },
        data: { revokedAt: ctx.now() },
      });
      announce(books, "subscription.cancellation_scheduled");
      books.notify({ kind: "cancellation_scheduled", accessUntil: accessUntil.toISOString() });
    }
    const date = formatNumericDate(accessUntil, customer.currency);
    // A hold does not forfeit paid time: it is there again if the operator lifts the hold.
    return customer.heldAt
      ? `Subscription cancelled. It ends on ${date}; the organization stays suspended.`
      : `Subscription cancelled. You will retain access until ${date}.`;
  });
}

export function resumeSubscription(ctx: Context, caller: Caller): Promise<string> {
  return transact(ctx, caller, (books) => {
    const subscription = requireLive(books.customer);
    if (!subscription.cancelAtPeriodEnd) return "The subscription is not set to end.";
    subscription.cancelAtPeriodEnd = false;
    announce(books, "subscription.resumed");
    books.notify({ kind: "resumed" });
    const date = formatNumericDate(paidThrough(subscription), books.customer.currency);
    return `Subscription resumed. It renews on ${date}.`;
  });
}
