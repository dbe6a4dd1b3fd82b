import { addMs, DAY_MS, later } from "./calendar";
import type { Currency, Minor } from "./money";
import { valueLeft } from "./period";
import type { Periods } from "./subscription";

export interface Shortening {
  /** Null when no paid time is left. */
  periods: Periods | null;
  taken: Minor;
}

/** Removes paid time worth `amount` from the end, or as much as there is. */
export function shorten(
  periods: Periods,
  amount: Minor,
  now: Date,
  currency: Currency,
): Shortening {
  const kept = [...periods];
  let taken = 0;
  while (taken < amount) {
    const last = kept.pop();
    if (!last) break;
    // The day under way counts as left, so that a payment can be refunded whole on its first day.
    const part = Math.min(amount - taken, valueLeft(last, now, "left", currency));
    const end = addMs(last.end, -Math.ceil((part / last.price) * last.days * DAY_MS));
    taken += part;
    if (taken === amount && end > later(now, last.start)) kept.push({ ...last, end });
  }
  const [current, ...ahead] = kept;
  return { periods: current ? [current, ...ahead] : null, taken };
}
