import { liveSubscription } from "@/lib/billing/books/customer";
import type { Caller, Context } from "@/lib/context";
import { Refusal } from "@/lib/platform/errors";
import { addDays } from "@/lib/pricing/calendar";
import { plansOffered, type Terms } from "@/lib/pricing/catalog";
import { announce } from "./announce";
import { announceRenewal } from "./announce-renewal";
import { priceFor, refuseIfHeld } from "./guards";
import { startAfresh } from "./periods";
import { transact } from "./transact";

/** Starts a trial, or replaces the one that is running. Its end is a renewal on these terms. */
export function grantTrial(
  ctx: Context,
  caller: Caller,
  { plan, seats = 1, cycle = "monthly" }: Partial<Terms>,
  days = 14,
): Promise<void> {
  return transact(ctx, caller, (books) => {
    const { customer, now } = books;
    refuseIfHeld(customer);
    const live = liveSubscription(customer);
    if (live && live.status !== "trial") {
      throw new Refusal("subscription_exists", "This organization already has a subscription.");
    }
    const [cheapest] = plansOffered(customer.priceBook).toSorted((a, b) => a.markup - b.markup);
    const terms = { plan: plan ?? cheapest?.plan ?? "", seats, cycle };
    const period = {
      ...priceFor(customer, terms, "plan"),
      start: now,
      end: addDays(now, days),
      days,
      trial: true as const,
    };
    startAfresh(books, period, "trial").cancelAtPeriodEnd = live?.cancelAtPeriodEnd ?? false;
    announce(books, live ? "subscription.changed" : "subscription.created");
    // The payer did not set this date or price, and may have a saved card that will be charged.
    announceRenewal(books, "trial");
  });
}
