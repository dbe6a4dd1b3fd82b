import type { Books } from "@/lib/billing/books/books";
import { preferredMethod, renewalMethod } from "@/lib/billing/books/default-method";
import { announceRenewal } from "@/lib/billing/subscriptions/announce-renewal";
import { reminderNotice } from "@/lib/billing/subscriptions/renewal-notices";
import type { NoticeOf } from "@/lib/platform/queue/notices";
import { lastPeriod, renewalTerms, type Subscription } from "@/lib/pricing/subscription";
import { reminderTimes } from "@/lib/pricing/timeline";

/** Why a renewal that will pay itself is worth a mail now, if it is. */
function news(
  { customer, now }: Books,
  subscription: Subscription,
): NoticeOf<"renewal_ahead">["cause"] | null {
  const { yearlyNotice, reminders } = reminderTimes(subscription);
  const hasCome = (time?: Date | null): boolean =>
    !!time && subscription.handledThrough < time && time <= now;
  if (hasCome(yearlyNotice)) return "yearly";
  if (!hasCome(reminders[0])) return null;
  if (renewalMethod(customer)?.id !== preferredMethod(customer)?.id) return "method";
  // A coupon has run out, or the seller has moved the price: neither was the payer's doing.
  const dearer = renewalTerms(subscription).price > lastPeriod(subscription).price;
  return dearer && !subscription.scheduled ? "price" : null;
}

export function remind(books: Books, subscription: Subscription): void {
  const cause = news(books, subscription);
  const { reminders } = reminderTimes(subscription);
  const remindedBefore = reminders.some((time) => time <= subscription.handledThrough);
  subscription.handledThrough = books.now;
  const reminder = reminderNotice(books, subscription);
  if (!reminder && cause) announceRenewal(books, cause);
  const withinWeek = reminders.some((time) => time <= books.now);
  // A standing order needs no nagging, and we cannot tell who has one.
  const repeats = reminder?.cause === "transfer" && remindedBefore;
  if (reminder && withinWeek && !repeats) books.notify(reminder);
}
