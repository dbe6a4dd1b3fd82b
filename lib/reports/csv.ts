import { stringify } from "csv-stringify/sync";
import { wallClock } from "@/lib/pricing/calendar";
import { type Currency, toMajor } from "@/lib/pricing/money";

export const BATCH_SIZE = 500;

/** Spreadsheets find a column by its place, so a new one goes last. */
export type Columns<Row> = Record<string, (row: Row) => string | number | null>;

// Where the list separator is a semicolon, Excel starts a new cell after one, even within quotes.
const BEFORE_FORMULA = /(^|;)(?=[\s\p{Cf}"]*[=+\-@＝＋－＠])/gu;

/** One line that no spreadsheet takes for a formula. */
export const asText = (text: string | null): string =>
  (text ?? "").replace(/[\p{Cc}\u2028\u2029]+/gu, " ").replace(BEFORE_FORMULA, "$1'");

export const decimal = (amount: bigint | number): string => toMajor(amount).toFixed(2);

export const localTime = (instant: Date | null, currency: Currency): string =>
  instant ? wallClock(instant, currency).toISOString().slice(0, 19).replace("T", " ") : "";

const encode = (records: unknown[][], bom = false): Uint8Array =>
  Buffer.from(stringify(records, { bom, record_delimiter: "windows" }));

/**
 * `after` gives the rows that follow one, and none at the end. A batch is read only when the last
 * was taken, and holds no connection after.
 */
export function csvStream<Row>(
  columns: Columns<Row>,
  after: (last: Row | undefined) => Row[] | Promise<Row[]>,
): ReadableStream<Uint8Array> {
  const cells = Object.values(columns);
  let last: Row | undefined;
  return new ReadableStream({
    start: (stream) => stream.enqueue(encode([Object.keys(columns)], true)),
    async pull(stream) {
      const rows = await after(last);
      if (rows.length === 0) return stream.close();
      stream.enqueue(encode(rows.map((row) => cells.map((of) => of(row)))));
      last = rows.at(-1);
    },
  });
}
