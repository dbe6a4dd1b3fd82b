import type { Context } from "@/lib/context";
import type { MonthsQuery } from "@/lib/contract/operator/reports";
import { Prisma } from "@/lib/platform/db/generated/client";
import { invalidField } from "@/lib/platform/errors";
import { addMs, wallClock, ZONES } from "@/lib/pricing/calendar";
import type { Currency } from "@/lib/pricing/money";

const MOST_MONTHS = 600;

export const DEFAULT_CURRENCY: Currency = "KES";

export interface Months {
  currency: Currency;
  /** As YYYY-MM, oldest first. */
  names: string[];
  start: Date;
  end: Date;
}

const numberOf = (name: string): number =>
  Number(name.slice(0, 4)) * 12 + Number(name.slice(5)) - 1;
const firstDay = (month: number): Date => new Date(Date.UTC(Math.floor(month / 12), month % 12));
const nameOf = (wall: Date): string => wall.toISOString().slice(0, 7);

/** The months that a report is asked for, in the currency's zone. */
export function monthsOf(ctx: Context, query: MonthsQuery): Months {
  const { currency = DEFAULT_CURRENCY, from, to } = query;
  const current = numberOf(nameOf(wallClock(ctx.now(), currency)));
  const last = to ? numberOf(to) : Math.max(current, from ? numberOf(from) : 0);
  const first = from ? numberOf(from) : last - 11;
  const length = last - first + 1;
  if (length > MOST_MONTHS) throw invalidField("from", `Ask for ${MOST_MONTHS} months at most.`);
  const instant = (month: number): Date => addMs(firstDay(month), -ZONES[currency].offsetMs);
  const names = Array.from({ length }, (_, place) => nameOf(firstDay(first + place)));
  return { currency, names, start: instant(first), end: instant(last + 1) };
}

/** SQL for the YYYY-MM that a time column falls in. */
export const localMonth = (column: string, currency: Currency): Prisma.Sql =>
  Prisma.sql`to_char(${Prisma.raw(column)} AT TIME ZONE ${ZONES[currency].name}, 'YYYY-MM')`;
