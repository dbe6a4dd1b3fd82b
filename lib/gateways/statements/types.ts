import { Refusal } from "@/lib/platform/errors";
import { formatCount, type Minor } from "@/lib/pricing/money";

export const STATEMENT_LIMITS = {
  bytes: 32 * 1024 * 1024,
  unpackedBytes: 128 * 1024 * 1024,
  rows: 100_000,
  memoryMb: 1024,
  seconds: 120,
};

/** Rows that a file may hold besides its transactions: titles, headers and footers. */
export const SPARE_ROWS = 100;

export type Cell = string | number;

export interface Row {
  /** As a spreadsheet or an editor numbers it. */
  line: number;
  cells: Cell[];
}

export interface Sheet {
  /** Null for a text file, whose cells a stray separator can shift. */
  name: string | null;
  rows: Row[];
  /** Excel's day 0, which some Mac workbooks put in 1904. */
  from1904?: boolean;
}

interface Entry {
  receipt: string;
  amount: Minor;
  /** In milliseconds since 1970. */
  at: number;
}

export interface StatementPayment extends Entry {
  /** As the payer typed it. */
  account: string;
  /** A masked number or a short code, and a name. */
  payer: string | null;
}

export interface StatementReversal extends Entry {
  /** The payment's receipt, if the row names it. */
  reverses: string | null;
}

/** What a file says. Each list is oldest first, and holds a receipt once. */
export interface Statement {
  shortCodes: string[];
  payments: StatementPayment[];
  /** What Safaricom charged the seller for a payment, under that payment's receipt. */
  charges: Entry[];
  reversals: StatementReversal[];
  /** Rows that repeat a payment of the same file. */
  repeats: number;
  /** Rows that are not customers' payments, charges and reversals among them. */
  otherRows: number;
  warnings: string[];
}

export const DOWNLOAD_AGAIN =
  "Download the statement again, and import it without opening it in a spreadsheet.";

export const unreadable = (cause: string): Refusal => new Refusal("invalid_statement", cause);

export const tooLarge = (cause: string): Refusal =>
  new Refusal("payload_too_large", `${cause} Export shorter periods, and import each.`);

export const tooManyRows = (): Refusal =>
  tooLarge(`The statement has more than ${formatCount(STATEMENT_LIMITS.rows)} rows.`);

/** A cell's text for a message. */
export const quoted = (cell: Cell): string =>
  `“${String(cell)
    .slice(0, 60)
    .replace(/\p{Cc}/gu, " ")}”`;
