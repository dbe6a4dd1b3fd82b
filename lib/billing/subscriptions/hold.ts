import { liveSubscription } from "@/lib/billing/books/customer";
import type { Caller, Context } from "@/lib/context";
import { addMs } from "@/lib/pricing/calendar";
import { dueAt, type Subscription } from "@/lib/pricing/subscription";
import { announce } from "./announce";
import { transact } from "./transact";

/** Makes the renewal fall due now, so that the gap before is not billed and grace runs in full. */
export function deferRenewal(subscription: Subscription, now: Date): void {
  subscription.deferredDueAt = now;
  subscription.handledThrough = addMs(now, -1);
}

export function holdOrganization(ctx: Context, caller: Caller): Promise<void> {
  return transact(ctx, caller, (books) => {
    if (books.customer.heldAt) return;
    books.customer.heldAt = books.now;
    announce(books, "subscription.held");
    books.notify({ kind: "held" });
  });
}

export function releaseOrganization(ctx: Context, caller: Caller): Promise<void> {
  return transact(ctx, caller, (books) => {
    const { customer, now } = books;
    if (!customer.heldAt) return;
    customer.heldAt = null;
    const subscription = liveSubscription(customer);
    if (subscription && now > dueAt(subscription)) deferRenewal(subscription, now);
    announce(books, "subscription.released");
    books.notify({ kind: "released" });
  });
}
