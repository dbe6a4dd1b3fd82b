import type { Books } from "@/lib/billing/books/books";
import { timelineOf } from "@/lib/billing/books/default-method";
import { iso } from "@/lib/contract/format";
import type { Subscription } from "@/lib/pricing/subscription";
import { graceEnd, nextTryAt, suspensionEnd } from "@/lib/pricing/timeline";
import { announce } from "./announce";
import { canCollect, quoteRenewal, upcomingRenewal } from "./next-renewal";

export function markPastDue(books: Books, subscription: Subscription): void {
  if (subscription.status !== "active" && subscription.status !== "trial") return;
  subscription.status = "past_due";
  announce(books, "subscription.past_due");
}

/** A try at the renewal brought no money. `reason` is null when there was nothing to try. */
export function reportUnpaid(
  books: Books,
  subscription: Subscription,
  reason: string | null,
): void {
  const { ctx, customer, now } = books;
  markPastDue(books, subscription);
  const timeline = timelineOf(customer, subscription);
  const accessUntil = graceEnd(timeline);
  // After the last try, the mail about the suspension says it all.
  if (now >= accessUntil || customer.heldAt) return;
  const { amountDue } = quoteRenewal(customer, subscription);
  const willRetry = canCollect(customer, amountDue, ctx.settings.mpesaCap);
  books.notify({
    kind: "renewal_unpaid",
    renewal: upcomingRenewal(subscription),
    reason,
    nextTryAt: willRetry ? iso(nextTryAt(timeline)) : null,
    accessUntil: accessUntil.toISOString(),
  });
}

export function suspend(books: Books, subscription: Subscription): void {
  subscription.status = "suspended";
  subscription.suspendedAt = books.now;
  announce(books, "subscription.suspended");
  books.notify({
    kind: "suspended",
    renewal: upcomingRenewal(subscription),
    endsAt: suspensionEnd(books.now).toISOString(),
  });
}
