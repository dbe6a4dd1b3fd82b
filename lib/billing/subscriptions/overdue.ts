import type { Books } from "@/lib/billing/books/books";
import { timelineOf } from "@/lib/billing/books/default-method";
import type { Subscription } from "@/lib/pricing/subscription";
import { graceEnd } from "@/lib/pricing/timeline";
import { announce } from "./announce";
import { suspensionNotice, unpaidNotice } from "./renewal-notices";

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
  const { customer, now } = books;
  markPastDue(books, subscription);
  // After the last try, the mail about the suspension says it all.
  if (now >= graceEnd(timelineOf(customer, subscription)) || customer.heldAt) return;
  books.notify(unpaidNotice(books, subscription, reason));
}

export function suspend(books: Books, subscription: Subscription): void {
  subscription.status = "suspended";
  subscription.suspendedAt = books.now;
  announce(books, "subscription.suspended");
  books.notify(suspensionNotice(books, subscription, books.now));
}
