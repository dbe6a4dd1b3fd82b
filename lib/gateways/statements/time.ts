import { DAY_MS, ZONES } from "@/lib/pricing/calendar";
import { textOf } from "./columns";
import type { Cell } from "./types";

/** One cell's time. Each reading is Nairobi's wall clock, and null where there is no such day. */
export interface WrittenTime {
  /** Cells of one form were written by one program. */
  form: string;
  /** With the day first, or as a spreadsheet stored it. */
  plain: number | null;
  /** With its day and month exchanged. */
  swapped: number | null;
}

/** Exactly as the portal writes it. */
export const PORTAL = "portal";
/** A spreadsheet took it for a date, and not always for the right one. */
export const CONVERTED = "converted";

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const YEARS = { first: 2007, last: 2099 };
const CLOCK =
  /(?:,? (?:at )?|T)(\d{1,2})[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(Z|UTC|EAT|[+-]\d\d:?\d\d)?$/i;

function wall(year: number, month: number, day: number, ms: number): number | null {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && year >= YEARS.first && year <= YEARS.last ? date.getTime() + ms : null;
}

function written(form: string, [year = 0, month = 0, day = 0]: number[], ms: number): WrittenTime {
  const fullYear = year < 100 ? 2000 + year : year;
  return { form, plain: wall(fullYear, month, day, ms), swapped: wall(fullYear, day, month, ms) };
}

function fromSerial(serial: number, from1904: boolean): WrittenTime {
  const dayZero = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const date = new Date(dayZero + Math.round((serial * DAY_MS) / 1000) * 1000);
  const parts = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  return written(CONVERTED, parts, date.getTime() % DAY_MS);
}

/** What to add to a time in this zone to give Nairobi's. */
function shiftFrom(zone: string | undefined): number {
  if (!zone || /eat/i.test(zone)) return 0;
  const [, sign = "+", hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)/.exec(zone) ?? [];
  return ZONES.KES.offsetMs - Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

function timeOfDay([, h = "0", m = "0", s = "0", half, zone]: string[]): number | null {
  if (Number(h) > (half ? 12 : 23) || Number(m) > 59 || Number(s) > 59) return null;
  const hours = half ? (Number(h) % 12) + (/p/i.test(half) ? 12 : 0) : Number(h);
  return ((hours * 60 + Number(m)) * 60 + Number(s)) * 1000 + shiftFrom(zone);
}

function fromText(text: string): WrittenTime | null {
  const clock = CLOCK.exec(text);
  const ms = timeOfDay(clock ?? []);
  if (ms === null) return null;
  const date = text.slice(0, clock?.index);
  const numbers = (date.match(/\d+/g) ?? []).map(Number);
  if (/^\d{4}([-/.])\d\d?\1\d\d?$/.test(date)) return written(CONVERTED, numbers, ms);

  const separator = /^\d\d?([-/.])\d\d?\1(\d\d){1,2}$/.exec(date)?.[1];
  if (separator) {
    const isPortal = /^\d\d[-/]\d\d[-/]\d{4} \d\d:\d\d:\d\d$/.test(text);
    return written(isPortal ? PORTAL : separator, numbers.reverse(), ms);
  }
  const month = MONTHS.findIndex((name) => new RegExp(`(?<![a-z])${name}`, "i").test(date)) + 1;
  const [day = 0, year = 0] = numbers;
  return month && numbers.length === 2 ? written(CONVERTED, [year, month, day], ms) : null;
}

export function readTime(cell: Cell, from1904 = false): WrittenTime | null {
  const text = textOf(cell).replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, "$1-$2-$3 $4:$5:$6");
  const time = /^\d{5}([.,]\d+)?$/.test(text)
    ? fromSerial(Number(text.replace(",", ".")), from1904)
    : fromText(text);
  return time && (time.plain ?? time.swapped) !== null ? time : null;
}
