import { DAY_MS, wallClock, ZONES } from "@/lib/pricing/calendar";
import { CONVERTED, PORTAL, type WrittenTime } from "./time";
import { type Cell, DOWNLOAD_AGAIN, quoted, unreadable } from "./types";

export interface Dated {
  place: string;
  receipt: string;
  cell: Cell;
  time: WrittenTime;
}

type Order = "plain" | "swapped";
const ORDERS: Order[] = ["plain", "swapped"];

const only = (fits: (order: Order) => boolean): Order | undefined => {
  const [order, other] = ORDERS.filter(fits);
  return other ? undefined : order;
};

const isOpen = ({ plain, swapped }: WrittenTime): boolean =>
  plain !== null && swapped !== null && plain !== swapped;

/** A receipt's second and third characters are its month (A to L) and day (1 to 9, A to V). */
function receiptNames(receipt: string, time: number | null): boolean {
  if (time === null) return false;
  const date = new Date(time);
  return (
    parseInt(receipt.charAt(1), 36) - 10 === date.getUTCMonth() &&
    parseInt(receipt.charAt(2), 36) === date.getUTCDate()
  );
}

/** Safaricom does not promise that, so it counts only in a file where most receipts bear it out. */
function ordersByReceipt(rows: Dated[]): Map<Dated, Order> {
  const found = new Map<Dated, Order>();
  for (const row of rows) {
    const order = ORDERS.find((each) => receiptNames(row.receipt, row.time[each]));
    if (order) found.set(row, order);
  }
  return found.size > rows.length / 2 ? found : new Map<Dated, Order>();
}

/** The title's "Time Period", unless a spreadsheet has put that in doubt too. */
function boundsOf(period: WrittenTime[]): [number, number] | null {
  const sure = period.map((time) =>
    time.form === PORTAL || !isOpen(time) ? (time.plain ?? time.swapped) : null,
  );
  if (sure.length === 0 || !sure.every((time) => time !== null)) return null;
  return [Math.min(...sure) - DAY_MS, Math.max(...sure) + DAY_MS];
}

interface Evidence {
  rows: Dated[];
  byReceipt: Map<Dated, Order>;
  bounds: [number, number] | null;
  latest: number;
}

/** How all the cells of one form are to be read, from the surest evidence that there is. */
function orderOf(form: string, { rows, byReceipt, bounds, latest }: Evidence): Order | undefined {
  const group = rows.filter(({ time }) => time.form === form);
  const open = group.filter(({ time }) => isOpen(time));
  const within = (order: Order, from: number, to: number): boolean =>
    open.every(({ time }) => Number(time[order]) >= from && Number(time[order]) <= to);
  const proven =
    only((order) => open.some((row) => byReceipt.get(row) === order)) ??
    (bounds ? only((order) => within(order, ...bounds)) : undefined) ??
    only((order) => group.every(({ time }) => time[order] !== null));
  if (proven) return proven;
  // Some have the day first and some the month.
  if (group.some(({ time }) => time.plain === null)) return undefined;
  if (form === PORTAL) return "plain";
  // A spreadsheet that expects the month first converts the 1st to the 12th, and leaves the rest.
  const left = rows.filter(({ time }) => time.form === PORTAL);
  if (left.length > 0 && left.every(({ time }) => time.swapped === null)) {
    return form === CONVERTED ? "swapped" : "plain";
  }
  return only((order) => within(order, 0, latest));
}

/** The same day of several months is what a swap makes of several days in one month. */
function looksSwapped(open: Dated[]): boolean {
  const dates = open.map(({ time }) => new Date(Number(time.plain)));
  return new Set(dates.map((date) => date.getUTCMonth())).size > 1;
}

const dayOf = (time: number | null): string =>
  new Date(Number(time)).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });

/** Gives each row's instant, undoing any exchange of day and month. Refuses where it cannot tell. */
export function settleTimes(
  rows: Dated[],
  period: WrittenTime[],
  now: Date,
): { instants: number[]; warnings: string[] } {
  const byReceipt = ordersByReceipt(rows);
  const latest = wallClock(now, "KES").getTime() + DAY_MS;
  const evidence = { rows, byReceipt, bounds: boundsOf(period), latest };
  const warnings: string[] = [];
  const orders = new Map<string, Order>();

  function decide({ time, place, cell }: Dated): Order {
    const order = orderOf(time.form, evidence);
    if (order) return order;
    const either = `${dayOf(time.plain)} or ${dayOf(time.swapped)}`;
    const open = rows.filter((row) => row.time.form === time.form && isOpen(row.time));
    if (time.form !== CONVERTED || looksSwapped(open)) {
      throw unreadable(
        `${place}: the time ${quoted(cell)} could be on ${either}, and nothing in the file says which. ${DOWNLOAD_AGAIN}`,
      );
    }
    warnings.push(
      `${place} is read as ${dayOf(time.plain)}. If it was ${dayOf(time.swapped)}, a spreadsheet has exchanged days and months.`,
    );
    return "plain";
  }

  let mended = 0;
  const walls = rows.map((row) => {
    const { time } = row;
    if (!isOpen(time)) return Number(time.plain ?? time.swapped);
    const order = byReceipt.get(row) ?? orders.get(time.form) ?? decide(row);
    if (!byReceipt.has(row)) orders.set(time.form, order);
    if (order === "swapped" && time.form === CONVERTED) mended++;
    return Number(time[order]);
  });
  if (mended > 0) {
    warnings.push(`A spreadsheet had exchanged day and month. Rows put right: ${mended}.`);
  }
  const ahead = walls.findIndex((time) => time > latest);
  if (ahead >= 0) {
    warnings.push(`${rows[ahead]?.place} is dated ${dayOf(Number(walls[ahead]))}, in the future.`);
  }
  return { instants: walls.map((time) => time - ZONES.KES.offsetMs), warnings };
}
