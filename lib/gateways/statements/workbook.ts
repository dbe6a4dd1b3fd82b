import { type CellObject, read, type WorkBook } from "@e965/xlsx";
import { unzipSync, zipSync } from "fflate";
import { Refusal } from "@/lib/platform/errors";
import {
  type Cell,
  DOWNLOAD_AGAIN,
  type Row,
  type Sheet,
  SPARE_ROWS,
  STATEMENT_LIMITS,
  tooLarge,
  tooManyRows,
  unreadable,
} from "./types";

const MOST_PARTS = 1000;
const MOST_COLUMNS = 100;

function countFilledRows(xml: Buffer): number {
  let count = 0;
  for (let at = xml.indexOf("</c>"); at >= 0; count++) {
    at = xml.indexOf("</row>", at);
    if (at >= 0) at = xml.indexOf("</c>", at);
  }
  return count;
}

/**
 * A small archive can unpack to gigabytes. Each part is unpacked to no more than the size that it
 * declares, and the parser is given those very bytes, packed again without compression.
 */
function unpackWithinLimits(bytes: Buffer): Uint8Array {
  let [size, count] = [0, 0];
  const parts = unzipSync(bytes, {
    filter(part) {
      size += Math.max(part.originalSize, part.size);
      if (size <= STATEMENT_LIMITS.unpackedBytes && ++count <= MOST_PARTS) return true;
      throw tooLarge(`The workbook unpacks to over ${STATEMENT_LIMITS.unpackedBytes >> 20} MB.`);
    },
  });
  if (!Object.keys(parts).some((name) => /(^|\/)(workbook\.\w+|content\.xml)$/i.test(name))) {
    throw unreadable("The file is an archive, not a workbook. Import the statement inside it.");
  }
  let rows = 0;
  for (const [name, part] of Object.entries(parts)) {
    if (!name.includes("worksheets/")) continue;
    rows += countFilledRows(Buffer.from(part.buffer, part.byteOffset, part.length));
  }
  if (rows > STATEMENT_LIMITS.rows + SPARE_ROWS) throw tooManyRows();
  return zipSync(parts, { level: 0 });
}

function open(file: Buffer | string): WorkBook {
  // `raw` stops the library guessing at numbers and dates in a web page saved as .xls.
  const options = { dense: true, raw: true, cellText: false, cellHTML: false, cellFormula: false };
  try {
    if (typeof file === "string") return read(file, { ...options, type: "string" });
    const isZip = file.toString("latin1", 0, 2) === "PK";
    return read(isZip ? Buffer.from(unpackWithinLimits(file)) : file, options);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw unreadable(
      /password|encrypt/i.test(String(error))
        ? "The workbook has a password. Save a copy without one, and import that."
        : `The workbook is damaged or cut off. ${DOWNLOAD_AGAIN}`,
    );
  }
}

function valueOf(cell: CellObject | undefined): Cell {
  if (cell?.t === "e") return "#ERROR";
  const value = cell?.v ?? "";
  if (value instanceof Date) return value.toISOString().slice(0, 19);
  return typeof value === "number" ? value : String(value);
}

/** Binary .xls, .xlsx and .ods as bytes; Excel's XML and web pages as text. */
export function readWorkbook(file: Buffer | string): Sheet[] {
  const book = open(file);
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  return book.SheetNames.map((name) => {
    const data = book.Sheets[name]?.["!data"] as CellObject[][] | undefined;
    // The library leaves out a sheet that it cannot parse.
    if (!data) throw unreadable(`The workbook is damaged or cut off. ${DOWNLOAD_AGAIN}`);
    const rows: Row[] = [];
    data.forEach((row, index) => {
      const cells = Array.from(row.slice(0, MOST_COLUMNS), valueOf);
      if (cells.some((cell) => cell !== "")) rows.push({ line: index + 1, cells });
    });
    return { name, rows, from1904 };
  });
}
