import { countOf, formatMoney, type Minor, sum } from "@/lib/pricing/money";
import { amountReader } from "./amounts";
import { textOf } from "./columns";
import { type Dated, settleTimes } from "./day-order";
import type { Line, Titles } from "./table";
import { readTime } from "./time";
import { type Cell, DOWNLOAD_AGAIN, quoted, unreadable } from "./types";

/** A completed row, with every figure read. */
export interface Transaction {
  line: Line;
  receipt: string;
  at: number;
  paidIn: Minor;
  withdrawn: Minor;
  balance: Minor | null;
}

type ReadAmount = (cell: Cell) => Minor | null;

const fault = (line: Line, problem: string): Error =>
  unreadable(`${line.place}: ${problem}. ${DOWNLOAD_AGAIN}`);

function isCompleted(line: Line): boolean {
  const status = textOf(line.status);
  if (/^[a-z][a-z ]*$/i.test(status)) return /^completed$/i.test(status);
  throw fault(line, status ? `${quoted(status)} is not a status` : "the status is empty");
}

function receiptOf(line: Line): string {
  const receipt = textOf(line.receipt).toUpperCase();
  if (/^(?=.*[A-Z])[A-Z0-9]{8,12}$/.test(receipt)) return receipt;
  if (/^[\d.,]+(E[+-]?\d+)?$/.test(receipt)) {
    throw fault(line, `a spreadsheet has turned the receipt into the number ${quoted(receipt)}`);
  }
  throw fault(line, receipt ? `${quoted(receipt)} is not a receipt` : "the receipt is empty");
}

function dated(line: Line): Dated & { line: Line } {
  const time = readTime(line.time, line.from1904);
  if (!time) throw fault(line, `${quoted(line.time)} is not a date and time`);
  if (textOf(line.details) === "") throw fault(line, "Details is empty");
  return { line, place: line.place, receipt: receiptOf(line), cell: line.time, time };
}

function amountsOf(line: Line, read: ReadAmount): Omit<Transaction, "line" | "receipt" | "at"> {
  const currency = textOf(line.currency);
  if (!/^(kes|kshs?)?$/i.test(currency)) {
    throw fault(line, `the currency is ${quoted(currency)}, not KES`);
  }
  const [paidIn = 0, withdrawn = 0] = [line.paidIn, line.withdrawn].map((cell) => {
    const amount = read(cell);
    if (amount !== null) return amount;
    const why = /\dE[+-]?\d/i.test(String(cell))
      ? "has an exponent, and may have lost digits"
      : "cannot be read as one exact amount in shillings and cents";
    throw fault(line, `${quoted(cell)} ${why}`);
  });
  if (paidIn < 0) throw fault(line, `Paid In is ${quoted(line.paidIn)}, which is below zero`);
  if (paidIn && withdrawn) throw fault(line, "both Paid In and Withdrawn have an amount");
  if (!paidIn && !withdrawn) throw fault(line, "neither Paid In nor Withdrawn has an amount");
  const balance = textOf(line.balance) === "" ? null : read(line.balance);
  return { paidIn, withdrawn: Math.abs(withdrawn), balance };
}

function checkTotals(rows: Transaction[], { totals }: Titles, read: ReadAmount): string[] {
  return (["paidIn", "withdrawn"] as const).flatMap((column) => {
    const stated = totals[column].map(read);
    if (stated.length === 0 || !stated.every((amount) => amount !== null)) return [];
    const [said, found] = [sum(stated.map(Math.abs)), sum(rows.map((row) => row[column]))];
    if (said === found) return [];
    const name = column === "paidIn" ? "Total Paid In" : "Total Withdrawn";
    return `${name} is ${formatMoney(said, "KES")}, but the rows add up to ${formatMoney(found, "KES")}. Rows may be missing or changed.`;
  });
}

/** In any order, each row but the oldest starts from the balance that another row left. */
function checkBalances(rows: Transaction[]): string[] {
  const left = new Set(rows.map((row) => row.balance));
  if (left.has(null)) return [];
  const [, ...breaks] = rows.filter(
    (row) => !left.has(Number(row.balance) - row.paidIn + row.withdrawn),
  );
  return breaks
    .slice(0, 1)
    .map(
      ({ line }) =>
        `${line.place}: the balance does not follow from any other row. Rows may be missing or changed.`,
    );
}

function describeUnfinished(lines: Line[]): string[] {
  if (lines.length === 0) return [];
  const statuses = [...new Set(lines.map((line) => quoted(textOf(line.status))))].slice(0, 5);
  return [`Left out as not Completed: ${countOf(lines.length, "row")}, ${statuses.join(", ")}.`];
}

/** The completed rows, oldest first. Any cell that is in doubt refuses the whole file. */
export function readTransactions(
  lines: Line[],
  titles: Titles,
  now: Date,
): { transactions: Transaction[]; warnings: string[] } {
  const rows = lines.filter(isCompleted).map(dated);
  const read = amountReader(
    rows.flatMap(({ line }) => [line.paidIn, line.withdrawn, line.balance]),
  );
  const { instants, warnings } = settleTimes(rows, titles.period, now);
  const transactions = rows
    .map(({ line, receipt }, index) => ({
      line,
      receipt,
      at: Number(instants[index]),
      ...amountsOf(line, read),
    }))
    // The portal lists the newest first, which decides among rows of the same second.
    .reverse()
    .sort((a, b) => a.at - b.at);
  const totals = checkTotals(transactions, titles, read);
  return {
    transactions,
    warnings: [
      ...warnings,
      ...(totals.length > 0 ? totals : checkBalances(transactions)),
      ...describeUnfinished(lines.filter((line) => !isCompleted(line))),
    ],
  };
}
