import { formatDate, wallClock } from "@/lib/pricing/calendar";
import { type Currency, formatMoney, toMinor } from "@/lib/pricing/money";

export interface Format {
  /** Takes major units, as the API gives them. */
  money(amount: number): string;
  date(instant: string): string;
  dateTime(instant: string): string;
}

/** Words the API's values in an organization's currency and zone, alike on server and browser. */
export function formatFor(currency: Currency): Format {
  const date = (instant: string): string => formatDate(new Date(instant), currency);
  const time = (instant: string): string =>
    wallClock(new Date(instant), currency).toISOString().slice(11, 16);
  return {
    money: (amount) => formatMoney(toMinor(amount), currency),
    date,
    dateTime: (instant) => `${date(instant)}, ${time(instant)}`,
  };
}

const MONTH = new Intl.DateTimeFormat("en-GB", { month: "long", year: "numeric", timeZone: "UTC" });

/** "April 2027" for "2027-04". */
export const monthName = (month: string): string => MONTH.format(new Date(`${month}-01`));
