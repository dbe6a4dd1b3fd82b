import { CsvError, type Options, parse } from "csv-parse/sync";
import { isHeader, noHeader } from "./columns";
import {
  DOWNLOAD_AGAIN,
  type Row,
  type Sheet,
  SPARE_ROWS,
  STATEMENT_LIMITS,
  tooManyRows,
  unreadable,
} from "./types";

const SEPARATORS = [",", ";", "\t", "|"];
const HEAD_LENGTH = 64 * 1024;
const LONGEST_ROW = 64 * 1024;

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  return Array.from({ length: bytes.length >> 2 }, (_, index) => {
    const point = littleEndian ? bytes.readUInt32LE(4 * index) : bytes.readUInt32BE(4 * index);
    return String.fromCodePoint(point > 0x10ffff ? 0xfffd : point);
  }).join("");
}

/** Only payers' names differ between code pages, so a wrong one cannot change any money. */
export function decodeText(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 4);
  if (/^(fffe|..00)0000/.test(start)) return decodeUtf32(bytes, true);
  if (/^0000(feff|00)/.test(start)) return decodeUtf32(bytes, false);
  if (/^(fffe|..00)/.test(start)) return new TextDecoder("utf-16le").decode(bytes);
  if (/^(feff|00)/.test(start)) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder(start.startsWith("efbbbf") ? "utf-8" : "windows-1252").decode(bytes);
  }
}

const dialect = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: "\n",
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  skip_empty_lines: true,
  max_record_size: LONGEST_ROW,
});

/** The separator that splits a line near the top into the columns' names, and how many they are. */
function findSeparator(text: string): { separator: string; width: number } {
  const lines = text.slice(0, HEAD_LENGTH).split("\n");
  for (const separator of SEPARATORS) {
    const header = lines.map((line) => line.split(separator)).find(isHeader);
    if (header) return { separator, width: header.length };
  }
  throw noHeader();
}

function refuseTooManyLines(text: string): void {
  const filled = /\w.*/g;
  for (let count = 0; filled.test(text); count++) {
    if (count >= STATEMENT_LIMITS.rows + SPARE_ROWS) throw tooManyRows();
  }
}

export function readText(decoded: string): Sheet {
  const text = decoded.replace(/^\ufeff+/, "").replace(/\r*\n|\r/g, "\n");
  const { separator, width } = findSeparator(text);
  refuseTooManyLines(text);
  const rows: Row[] = [];
  // The parser is slow on every row that is not as wide as its first, and a title row is narrow.
  const blankRow = `${Array<string>(width).fill("-").join(separator)}\n`;
  try {
    parse(blankRow + text, {
      ...dialect(separator),
      on_record(cells: string[], { lines }) {
        if (cells.some((cell) => /\w/.test(cell))) rows.push({ line: lines - 1, cells });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = (rows.at(-1)?.line ?? 0) + 1;
    throw unreadable(
      `Row ${line} opens a quotation mark that is never closed, or the file is cut off. ${DOWNLOAD_AGAIN}`,
    );
  }
  return { name: null, rows };
}
