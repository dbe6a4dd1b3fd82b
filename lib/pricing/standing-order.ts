import { addDays, formatDate, localDay } from "./calendar";
import type { PricedTerms } from "./catalog";
import { type Minor, toMinor } from "./money";

/** The most that M-Pesa lets a customer send at once. */
export const PAYBILL_LIMIT: Minor = toMinor(250_000);

/** The day before the earliest that a renewal late in the month can fall due, in February. */
const LATEST_DAY = 27;

export interface StandingOrder {
  amount: Minor;
  /** "on day 14 of every month". */
  when: string;
}

/**
 * The standing order that keeps a plan paid, if M-Pesa can send that much. It runs at any hour of
 * its day, so that day is before the one on which the renewal is due.
 */
export function standingOrderFor(
  { price, cycle }: Pick<PricedTerms, "price" | "cycle">,
  dueAt: Date,
): StandingOrder | null {
  if (price === 0 || price > PAYBILL_LIMIT) return null;
  const eve = addDays(dueAt, -1);
  const runs = addDays(eve, -Math.max(0, localDay(eve, "KES") - LATEST_DAY));
  const when =
    cycle === "yearly"
      ? `on ${formatDate(runs, "KES").replace(/ \d+$/, "")} every year`
      : `on day ${localDay(runs, "KES")} of every month`;
  return { amount: price, when };
}
