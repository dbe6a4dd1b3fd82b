import type { Context } from "@/lib/context";
import type { DayRange } from "@/lib/contract/days";
import { addDays, addMs, ZONES } from "@/lib/pricing/calendar";
import type { Currency } from "@/lib/pricing/money";

type Span = { gte?: Date; lt?: Date };

/** The instants that a range of days covers in a currency's zone, both ends included. */
export function daysIn(currency: Currency, { from, to }: DayRange): Span {
  const midnight = (day: string): Date => addMs(new Date(day), -ZONES[currency].offsetMs);
  return { gte: from ? midnight(from) : undefined, lt: to ? addDays(midnight(to), 1) : undefined };
}

/** The same in an organization's zone. */
export async function localDays(
  { db }: Context,
  organizationId: string,
  days: DayRange,
): Promise<Span> {
  if (!days.from && !days.to) return {};
  const { currency } = await db.organization.findUniqueOrThrow({
    where: { id: organizationId },
    select: { currency: true },
  });
  return daysIn(currency, days);
}
