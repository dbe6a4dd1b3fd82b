import { addMs, DAY_MS, later, msBetween } from "./calendar";
import type { Currency, Minor } from "./money";
import { type Period, valueLeft } from "./period";

export interface Shortening {
  /** In the order given, with null for a period that has no time left. */
  periods: (Period | null)[];
  taken: Minor;
}

/** Removes time worth `amount`, or as much as there is, from the end of the periods that `mayCut`. */
export function shorten(
  periods: readonly (Period | null)[],
  mayCut: (period: Period) => boolean,
  amount: Minor,
  now: Date,
  currency: Currency,
): Shortening {
  let taken = 0;
  const cut = (period: Period | null): Period | null => {
    if (!period || !mayCut(period)) return period;
    // The day under way counts as left, so that a payment can be refunded whole on its first day.
    const part = Math.min(amount - taken, valueLeft(period, now, "left", currency));
    if (part <= 0) return period;
    const whole = part === valueLeft(period, now, "left", currency);
    const end = addMs(period.end, -Math.ceil((part / period.price) * period.days * DAY_MS));
    taken += part;
    return !whole && end > later(now, period.start) ? { ...period, end } : null;
  };
  return { periods: periods.toReversed().map(cut).reverse(), taken };
}

/** Moves each period up to the end of the one before, keeping its length. The first begins by `now`. */
export function closeGaps(periods: readonly Period[], now: Date): Period[] {
  const closed: Period[] = [];
  for (const period of periods) {
    const start = closed.at(-1)?.end ?? (period.start < now ? period.start : now);
    closed.push({ ...period, start, end: addMs(start, msBetween(period.start, period.end)) });
  }
  return closed;
}
