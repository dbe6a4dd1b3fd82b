import type { Books } from "@/lib/billing/books/books";
import { openBooks } from "@/lib/billing/books/open";
import type { Caller, Context } from "@/lib/context";
import { sameTerms } from "@/lib/pricing/catalog";
import { asOf, renewalTerms } from "@/lib/pricing/subscription";
import { announce } from "./announce";
import { announceRenewal } from "./announce-renewal";
import { closeLapsedOrder, closeOrder, restateOrder } from "./awaited-order";
import { liveSubscription } from "@/lib/billing/books/customer";
import type { Minor } from "@/lib/pricing/money";

/** Runs `work` in one transaction under the organization's lock. Every change of billing does. */
export function transact<T>(
  ctx: Context,
  caller: Caller,
  work: (books: Books) => T | Promise<T>,
): Promise<T> {
  return openBooks(ctx, caller, async (books) => {
    catchUp(books);
    await closeLapsedOrder(books);
    const [priceBefore, wasRenewing] = [renewalPrice(books), isRenewing(books)];
    const result = await work(books);
    // Money that is already on its way must not undo a cancellation.
    const cancelled = wasRenewing && !isRenewing(books) && caller.actor.type !== "system";
    if (cancelled) await closeOrder(books, "cancelled", "The subscription was cancelled.");
    await closeLapsedOrder(books);
    await restateOrder(books);
    // A receipt, or any other mail from these books, states the next charge itself.
    const told = books.jobs.some(({ task }) => task === "send_mail");
    if (!told) announceNewPrice(books, priceBefore);
    return result;
  });
}

function announceNewPrice(books: Books, before: Minor | null): void {
  const after = renewalPrice(books);
  if (before === null || after === null || after === before) return;
  if (after > before) announceRenewal(books, "price");
  // A standing order goes on sending the old amount until its owner changes it.
  else if (books.customer.paysByTransfer) announceRenewal(books, "lower_price");
}

const isRenewing = ({ customer }: Books): boolean =>
  liveSubscription(customer)?.cancelAtPeriodEnd === false;

function renewalPrice({ customer }: Books): Minor | null {
  const live = liveSubscription(customer);
  return live && renewalTerms(live).price;
}

/** Applies what time alone has done, so that nothing is decided on a period that is over. */
export function catchUp(books: Books): void {
  const before = books.customer.subscription;
  if (!before) return;
  const after = asOf(before, books.now);
  if (after === before) return;
  books.customer.subscription = after;
  if (after.status === "cancelled") {
    announce(books, "subscription.ended", { type: "system" });
    books.notify({ kind: "ended", cause: "cancelled" });
  } else {
    const unchanged = sameTerms(before.periods[0], after.periods[0]);
    const type = unchanged ? "subscription.period_started" : "subscription.changed";
    announce(books, type, { type: "system" });
  }
}
