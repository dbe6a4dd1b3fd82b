import type { Cycle } from "./catalog";
import type { Currency } from "./money";

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

// Neither zone has daylight saving, so an offset is all the zone data that the browser needs.
export const ZONES: Record<Currency, { name: string; offsetMs: number }> = {
  KES: { name: "Africa/Nairobi", offsetMs: 3 * HOUR_MS },
  PHP: { name: "Asia/Manila", offsetMs: 8 * HOUR_MS },
};

export const addMs = (instant: Date, ms: number): Date => new Date(instant.getTime() + ms);
export const addDays = (instant: Date, days: number): Date => addMs(instant, days * DAY_MS);
export const msBetween = (from: Date, to: Date): number => to.getTime() - from.getTime();
export const daysBetween = (from: Date, to: Date): number => msBetween(from, to) / DAY_MS;
export const later = (a: Date, b: Date): Date => (a > b ? a : b);

/** A date whose UTC fields read as the organization's wall clock. */
export const wallClock = (instant: Date, currency: Currency): Date =>
  addMs(instant, ZONES[currency].offsetMs);
const fromWallClock = (wall: Date, currency: Currency): Date =>
  addMs(wall, -ZONES[currency].offsetMs);

export const localDay = (instant: Date, currency: Currency): number =>
  wallClock(instant, currency).getUTCDate();

/** The given full hour on the same local day. */
export function atLocalHour(instant: Date, hour: number, currency: Currency): Date {
  const wall = wallClock(instant, currency);
  wall.setUTCHours(hour, 0, 0, 0);
  return fromWallClock(wall, currency);
}

const lastDayOf = (year: number, month: number): number =>
  new Date(Date.UTC(year, month + 1, 0)).getUTCDate();

/** The anchor holds while periods start on it, or on the last day of a month too short for it. */
export function anchorAt(start: Date, anchorDay: number, currency: Currency): number {
  const wall = wallClock(start, currency);
  const day = wall.getUTCDate();
  const lastDay = lastDayOf(wall.getUTCFullYear(), wall.getUTCMonth());
  return day === Math.min(anchorDay, lastDay) ? anchorDay : day;
}

/** The same local time a month or a year on, on the anchor day or the month's last. */
export function periodEnd(start: Date, cycle: Cycle, anchorDay: number, currency: Currency): Date {
  const wall = wallClock(start, currency);
  const year = wall.getUTCFullYear();
  const month = wall.getUTCMonth() + (cycle === "yearly" ? 12 : 1);
  wall.setUTCFullYear(year, month, Math.min(anchorDay, lastDayOf(year, month)));
  return fromWallClock(wall, currency);
}

/** "30/11/2025". */
export function formatNumericDate(instant: Date, currency: Currency): string {
  return wallClock(instant, currency).toISOString().slice(0, 10).split("-").reverse().join("/");
}

const longDate = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" });

/** "30 November 2025". */
export const formatDate = (instant: Date, currency: Currency): string =>
  longDate.format(wallClock(instant, currency));

const CITY: Record<Currency, string> = { KES: "Nairobi", PHP: "Manila" };

/** "30 November 2025 at 09:00 Nairobi time". */
export function formatMoment(instant: Date, currency: Currency): string {
  const time = wallClock(instant, currency).toISOString().slice(11, 16);
  return `${formatDate(instant, currency)} at ${time} ${CITY[currency]} time`;
}
