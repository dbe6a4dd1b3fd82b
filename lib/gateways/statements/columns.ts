import { tidy } from "@/lib/contract/fields";
import { type Cell, unreadable } from "./types";

/** Each column's name in the portal, and then its other spellings. */
const COLUMNS = {
  receipt: ["Receipt No.", "Receipt", "Receipt Number"],
  time: ["Completion Time"],
  details: ["Details"],
  status: ["Transaction Status", "Status"],
  paidIn: ["Paid In"],
  withdrawn: ["Withdrawn", "Withdraw", "Paid Out"],
  balance: ["Balance"],
  reason: ["Reason Type"],
  party: ["Other Party Info"],
  linked: ["Linked Transaction ID"],
  account: ["A/C No.", "Account No.", "Account Number"],
  currency: ["Currency"],
} as const;

export type Column = keyof typeof COLUMNS;
export type Header = Partial<Record<Column, number>>;

const REQUIRED: Column[] = ["receipt", "time", "details", "status", "paidIn", "withdrawn"];
const LONGEST_CELL = 500;

/** Without the spaces, marks and `="…"` or `'` that spreadsheets wrap text in. */
export function textOf(cell: Cell | undefined): string {
  const text = String(cell ?? "").slice(0, LONGEST_CELL);
  const plain = /^[ -~]*$/.test(text) ? text : tidy(text).replace(/[\p{Cc}\p{Cs}]/gu, " ");
  return plain
    .trim()
    .replace(/^="(.*)"$|^'/, "$1")
    .replace(/\s+/g, " ")
    .trim();
}

/** "Paid In (KSHs)" and "paid_in" are both "paidin". */
export const labelOf = (cell: Cell | undefined): string =>
  textOf(cell)
    .toLowerCase()
    .replace(/\((kshs?|kes)\.?\)|[^a-z]/g, "");

const BY_LABEL = new Map(
  Object.entries(COLUMNS).flatMap(([column, names]) =>
    names.map((name) => [labelOf(name), column as Column] as const),
  ),
);

const columnsIn = (cells: Cell[]): (Column | undefined)[] =>
  cells.map((cell) => BY_LABEL.get(labelOf(cell)));

export const isHeader = (cells: Cell[]): boolean =>
  cells.some((cell) => typeof cell === "string" && /receipt|completion/i.test(cell)) &&
  new Set(columnsIn(cells).filter(Boolean)).size >= 3;

export function readHeader(cells: Cell[], place: string): Header {
  const header: Header = {};
  for (const [index, column] of columnsIn(cells).entries()) {
    if (!column) continue;
    if (column in header) {
      throw unreadable(`${place} has two “${COLUMNS[column][0]}” columns. Remove one.`);
    }
    header[column] = index;
  }
  const missing = REQUIRED.filter((column) => !(column in header));
  if (missing.length === 0) return header;
  const names = missing.map((column) => `“${COLUMNS[column][0]}”`).join(" or ");
  throw unreadable(`${place} has no ${names} column. Export the statement with all its columns.`);
}

export const noHeader = (): Error =>
  unreadable(
    "No row names the columns “Receipt No.”, “Completion Time” and “Paid In”. " +
      "Import a statement from the M-Pesa organization portal, as .xls, .xlsx or CSV.",
  );
