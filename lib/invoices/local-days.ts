import type { Context } from "@/lib/context";
import type { DayRange } from "@/lib/contract/history";
import { addDays, addMs, ZONES } from "@/lib/pricing/calendar";

/** The instants that a range of the organization's days covers, both ends included. */
export async function localDays(
  { db }: Context,
  organizationId: string,
  { from, to }: DayRange,
): Promise<{ gte?: Date; lt?: Date }> {
  if (!from && !to) return {};
  const { currency } = await db.organization.findUniqueOrThrow({
    where: { id: organizationId },
    select: { currency: true },
  });
  const midnight = (day: string): Date => addMs(new Date(day), -ZONES[currency].offsetMs);
  return { gte: from ? midnight(from) : undefined, lt: to ? addDays(midnight(to), 1) : undefined };
}
