import { timelineOf } from "@/lib/billing/books/default-method";
import type { Caller, Context } from "@/lib/context";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { addDays, daysBetween, later } from "@/lib/pricing/calendar";
import { countOf } from "@/lib/pricing/money";
import { dueAt } from "@/lib/pricing/subscription";
import { graceEnd, LONGEST_GRACE_DAYS } from "@/lib/pricing/timeline";
import { announce } from "./announce";
import { refuseIfHeld, requireLive } from "./guards";
import { deferRenewal } from "./hold";
import { unpaidNotice } from "./renewal-notices";
import { transact } from "./transact";

/**
 * Gives more days to pay an unpaid renewal. A suspended subscription gets its access back, and its
 * renewal falls due now, with the usual grace at least, so that the days without are not billed.
 */
export function extendGrace(ctx: Context, caller: Caller, days: number): Promise<void> {
  return transact(ctx, caller, (books) => {
    const { customer, now } = books;
    refuseIfHeld(customer);
    const subscription = requireLive(customer);
    const suspended = subscription.status === "suspended";
    if (!suspended && subscription.status !== "past_due") {
      throw new Refusal("not_past_due", "No renewal is past due, so there is no grace to extend.");
    }
    if (suspended) {
      deferRenewal(subscription, now);
      subscription.handledThrough = now;
      subscription.status = "past_due";
      subscription.suspendedAt = null;
      announce(books, "subscription.past_due");
    }
    const from = suspended ? now : later(now, graceEnd(timelineOf(customer, subscription)));
    const most = Math.floor(daysBetween(from, addDays(dueAt(subscription), LONGEST_GRACE_DAYS)));
    if (days > most) {
      const next = most > 0 ? `Add ${countOf(most, "day")} at most.` : "It cannot run any longer.";
      throw invalidField(
        "days",
        `Grace ends within ${LONGEST_GRACE_DAYS} days of the due date. ${next}`,
      );
    }
    subscription.graceExtendedTo = addDays(from, days);
    announce(books, "subscription.grace_extended");
    books.notify({ ...unpaidNotice(books, subscription, null), extended: true });
  });
}
