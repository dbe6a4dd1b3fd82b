import { countOf, formatMoney, sum } from "@/lib/pricing/money";
import { textOf } from "./columns";
import { type Kind, kindOf, linkedReceipt, payerOf } from "./details";
import { readTable } from "./table";
import { decodeText, readText } from "./text";
import { readTransactions, type Transaction } from "./transactions";
import { DOWNLOAD_AGAIN, quoted, type Sheet, type Statement, unreadable } from "./types";
import { readWorkbook } from "./workbook";

/** Goes by what the file holds, since people and portals give any of these any extension. */
function readSheets(bytes: Buffer): Sheet[] {
  const start = bytes.toString("latin1", 0, 4);
  if (start.startsWith("PK") || start === "\xd0\xcf\x11\xe0") return readWorkbook(bytes);
  if (start === "%PDF") {
    throw unreadable("The file is a PDF. Export the statement as .xls, .xlsx or CSV.");
  }
  const text = decodeText(bytes);
  if (text.trim() === "") throw unreadable("The file is empty.");
  const isMarkup = /^\s*</.test(text) && /<(\w+:)?(table|workbook)\b/i.test(text);
  return isMarkup ? readWorkbook(text.trimStart()) : [readText(text)];
}

/** Overlapping statements that were pasted together repeat rows, which must then agree. */
function distinct(rows: Transaction[]): Transaction[] {
  const seen = new Map<string, Transaction>();
  for (const row of rows) {
    const first = seen.get(row.receipt);
    if (!first) seen.set(row.receipt, row);
    else if (first.paidIn !== row.paidIn || first.withdrawn !== row.withdrawn) {
      throw unreadable(
        `${row.line.place} and ${first.line.place.replace("Row", "row")} give ${row.receipt} different amounts. ${DOWNLOAD_AGAIN}`,
      );
    }
  }
  return [...seen.values()];
}

function describeUnknown(rows: Transaction[]): string[] {
  const [first] = rows;
  if (!first) return [];
  const total = formatMoney(sum(rows.map((row) => row.paidIn + row.withdrawn)), "KES");
  return [
    `Left out as neither a Paybill payment nor a sweep: ${countOf(rows.length, "row")}, ${total} in all. ` +
      `${first.line.place} is ${quoted(textOf(first.line.details))}.`,
  ];
}

/** Holds the processor for seconds on a large file: a server calls `readStatement` instead. */
export function parseStatement(bytes: Buffer, now: Date): Statement {
  const { lines, titles } = readTable(readSheets(bytes));
  const { transactions, warnings } = readTransactions(lines, titles, now);
  const kinds: Record<Kind, Transaction[]> = {
    payment: [],
    charge: [],
    reversal: [],
    own: [],
    unknown: [],
  };
  for (const row of transactions) kinds[kindOf(row.line, row.paidIn > 0)].push(row);

  const payments = distinct(kinds.payment).map(({ receipt, paidIn, at, line }) => ({
    receipt,
    amount: paidIn,
    at,
    ...payerOf(line),
  }));
  const paid = new Set(payments.map(({ receipt }) => receipt));
  return {
    shortCodes: [...titles.shortCodes],
    payments,
    charges: distinct(kinds.charge).map(({ receipt, withdrawn, at, line }) => ({
      receipt: paid.has(receipt) ? receipt : (linkedReceipt(line) ?? receipt),
      amount: withdrawn,
      at,
    })),
    reversals: distinct(kinds.reversal).map(({ receipt, withdrawn, at, line }) => ({
      receipt,
      amount: withdrawn,
      at,
      reverses: linkedReceipt(line) ?? (paid.has(receipt) ? receipt : null),
    })),
    repeats: kinds.payment.length - payments.length,
    otherRows: lines.length - kinds.payment.length,
    warnings: [...warnings, ...describeUnknown(kinds.unknown)],
  };
}
