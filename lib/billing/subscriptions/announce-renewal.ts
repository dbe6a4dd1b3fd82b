import type { Books } from "@/lib/billing/books/books";
import { liveSubscription } from "@/lib/billing/books/customer";
import type { NoticeOf } from "@/lib/platform/queue/notices";
import { upcomingRenewal } from "./renewal-notices";

/** Tells the payer about a renewal that will differ from what they may expect. */
export function announceRenewal(books: Books, cause: NoticeOf<"renewal_ahead">["cause"]): void {
  const live = liveSubscription(books.customer);
  if (!live || live.cancelAtPeriodEnd || live.suspendedAt || books.customer.heldAt) return;
  books.notify({ kind: "renewal_ahead", cause, renewal: upcomingRenewal(books, live) });
}
