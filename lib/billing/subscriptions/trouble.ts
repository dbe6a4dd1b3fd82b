import type { Books } from "@/lib/billing/books/books";
import { liveSubscription } from "@/lib/billing/books/customer";
import { addDays, addMs, HOUR_MS, later, msBetween } from "@/lib/pricing/calendar";
import { dueAt, type Subscription } from "@/lib/pricing/subscription";
import { GRACE_DAYS, graceStart } from "@/lib/pricing/timeline";

// While the seller cannot take a payment that is due, its tries and its grace stand still.

/** Less than this moves no date. */
const NOTICEABLE_MS = HOUR_MS;
const SHORTEST_RETRY_MS = 10_000;
const LAST_CHANCE_DAYS = 2;

/** Trouble from before the renewal fell due was about an earlier one. */
export const inTrouble = (subscription: Subscription): boolean =>
  subscription.troubleSince !== null && subscription.troubleSince >= dueAt(subscription);

function giveBackTime(subscription: Subscription, now: Date): void {
  const lostMs = inTrouble(subscription) ? msBetween(subscription.troubleSince ?? now, now) : 0;
  if (lostMs < NOTICEABLE_MS) return;
  const handledThrough = addMs(subscription.handledThrough, lostMs);
  subscription.graceFrom = addMs(graceStart(subscription), lostMs);
  subscription.handledThrough = handledThrough < now ? handledThrough : now;
  subscription.troubleSince = now;
}

/** The seller could not take this customer's money just now. */
export function noteTrouble({ customer, now }: Books): void {
  const subscription = liveSubscription(customer);
  if (!subscription || subscription.suspendedAt || now < dueAt(subscription)) return;
  giveBackTime(subscription, now);
  if (!inTrouble(subscription)) subscription.troubleSince = now;
}

export function endTrouble(subscription: Subscription, now: Date): void {
  giveBackTime(subscription, now);
  subscription.troubleSince = null;
}

/** For trouble that lasted until access was to stop: the payer is asked again, with time to act. */
export function giveLastChance(subscription: Subscription, now: Date): void {
  subscription.troubleSince = null;
  subscription.graceFrom = later(
    graceStart(subscription),
    addDays(now, LAST_CHANCE_DAYS - GRACE_DAYS),
  );
  subscription.handledThrough = addMs(now, -1);
}

/** Notes the trouble, and has the worker take the same step again, at gaps that grow to an hour. */
export function postpone(books: Books, subscription: Subscription, waitMs?: number): void {
  noteTrouble(books);
  const widening = Math.max(SHORTEST_RETRY_MS, msBetween(dueAt(subscription), books.now) / 2);
  books.wakeAfter = addMs(books.ctx.now(), waitMs ?? Math.min(HOUR_MS, widening));
}
