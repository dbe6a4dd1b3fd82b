import { liveSubscription } from "@/lib/billing/books/customer";
import type { Caller, Context } from "@/lib/context";
import { addMs } from "@/lib/pricing/calendar";
import { type Subscription, dueAt } from "@/lib/pricing/subscription";
import { announce } from "./announce";
import { transact } from "./transact";

/** Makes the renewal fall due now, so that the gap before is not billed and grace runs in full. */
export function deferRenewal(subscription: Subscription, now: Date): void {
  subscription.deferredDueAt = now;
  subscription.handledThrough = addMs(now, -1);
}

export function holdOrganization(ctx: Context, caller: Caller): Promise<void> {
  return transact(ctx, caller, (books) => {
    if (books.account.heldAt) return;
    books.account.heldAt = books.now;
    announce(books, "subscription.held");
    books.notify({ kind: "held" });
  });
}

export function releaseOrganization(ctx: Context, caller: Caller): Promise<void> {
  return transact(ctx, caller, (books) => {
    const { account, now } = books;
    if (!account.heldAt) return;
    account.heldAt = null;
    const subscription = liveSubscription(account);
    if (subscription && now > dueAt(subscription)) deferRenewal(subscription, now);
    announce(books, "subscription.released");
  });
}
