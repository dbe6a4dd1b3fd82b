import {
  type Column,
  type Header,
  isHeader,
  labelOf,
  noHeader,
  readHeader,
  textOf,
} from "./columns";
import { readTime, type WrittenTime } from "./time";
import {
  type Cell,
  DOWNLOAD_AGAIN,
  quoted,
  type Sheet,
  STATEMENT_LIMITS,
  tooManyRows,
  unreadable,
} from "./types";

/** One transaction's cells, by column. */
export type Line = Record<Column, Cell> & { place: string; from1904?: boolean };

/** What the rows above a header say. Several statements may be pasted into one file. */
export interface Titles {
  shortCodes: Set<string>;
  period: WrittenTime[];
  totals: Record<"paidIn" | "withdrawn", Cell[]>;
}

/** A receipt, a separator and a time: longer than any account that a payer can type. */
const ROW_IN_A_CELL = /(^|\n)\W*(?=[A-Z]*\d)[A-Z0-9]{10}"?[,;\t|]\W*\d[-/.:\d ]{12}/;

function readTitle(cells: Cell[], titles: Titles, from1904?: boolean): void {
  const filled = cells.filter((cell) => textOf(cell) !== "");
  for (const [index, cell] of filled.entries()) {
    const [label, next] = [labelOf(cell), filled[index + 1] ?? ""];
    if (label === "shortcode") {
      const code = /\d[\d, ]*/.exec(`${textOf(cell)};${textOf(next)}`)?.[0].replace(/\D/g, "");
      if (code) titles.shortCodes.add(code);
    }
    if (label === "totalpaidin") titles.totals.paidIn.push(next);
    if (label === "totalwithdrawn") titles.totals.withdrawn.push(next);
    const time = (label === "from" || label === "to") && readTime(next, from1904);
    if (time) titles.period.push(time);
  }
}

/** In a text file, a separator or a quotation mark that a payer typed moves what follows it. */
function checkShape(cells: Cell[], names: Cell[], header: Header, place: string): void {
  const named = names.findLastIndex((name) => textOf(name) !== "") + 1;
  if (cells.length > names.length && cells.slice(named).some((cell) => textOf(cell) !== "")) {
    throw unreadable(
      `${place} has ${cells.length} cells under ${names.length} headings. Put quotation marks around the cell that holds a separator.`,
    );
  }
  const { paidIn = 0, withdrawn = 0, balance = 0, currency = 0 } = header;
  if (cells.length <= Math.max(paidIn, withdrawn, balance, currency)) {
    throw unreadable(`${place} is cut off. ${DOWNLOAD_AGAIN}`);
  }
}

function toLine(cells: Cell[], header: Header, place: string): Line {
  const at = (column: Column): Cell => cells[header[column] ?? -1] ?? "";
  return {
    place,
    receipt: at("receipt"),
    time: at("time"),
    details: at("details"),
    status: at("status"),
    paidIn: at("paidIn"),
    withdrawn: at("withdrawn"),
    balance: at("balance"),
    reason: at("reason"),
    party: at("party"),
    linked: at("linked"),
    account: at("account"),
    currency: at("currency"),
  };
}

const looksLikeReceipt = (cell: Cell): boolean =>
  /^(?=.*\d)(?=.*[a-z])[a-z0-9]{10}$/i.test(textOf(cell));

const saysCompleted = (cell: Cell): boolean => /^\s*completed\s*$/i.test(String(cell));

const isTransaction = (line: Line, cells: Cell[]): boolean =>
  cells.some(saysCompleted) ||
  looksLikeReceipt(line.receipt) ||
  (textOf(line.status) !== "" && readTime(line.time) !== null);

/** Finds the transactions among titles, headers, totals and notes. */
export function readTable(sheets: Sheet[]): { lines: Line[]; titles: Titles } {
  const titles: Titles = {
    shortCodes: new Set(),
    period: [],
    totals: { paidIn: [], withdrawn: [] },
  };
  const lines: Line[] = [];
  let headers = 0;
  let stray: string | undefined;
  for (const { name, rows, from1904 } of sheets) {
    let current: { header: Header; names: Cell[] } | undefined;
    for (const { line, cells } of rows) {
      const place = `Row ${line}${sheets.length > 1 ? ` of sheet ${quoted(name ?? "")}` : ""}`;
      if (isHeader(cells)) {
        current = { header: readHeader(cells, place), names: cells };
        headers++;
        continue;
      }
      if (current && cells.some((cell) => ROW_IN_A_CELL.test(String(cell).slice(0, 5000)))) {
        throw unreadable(`${place} holds a whole transaction in one cell. ${DOWNLOAD_AGAIN}`);
      }
      const found = current && toLine(cells, current.header, place);
      if (!current || !found || !isTransaction(found, cells)) {
        readTitle(cells, titles, from1904);
        if (cells.some(looksLikeReceipt) && cells.some(saysCompleted)) stray ??= place;
        continue;
      }
      if (name === null) checkShape(cells, current.names, current.header, place);
      if (lines.push({ ...found, from1904 }) > STATEMENT_LIMITS.rows) throw tooManyRows();
    }
  }
  if (headers === 0) throw noHeader();
  if (stray) throw unreadable(`${stray} is a transaction with no header above it. Add the header.`);
  return { lines, titles };
}
