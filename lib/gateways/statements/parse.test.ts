import { randomBytes } from "node:crypto";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import {
  ACCOUNT_COLUMN,
  asCsv,
  asWorkbook,
  charged,
  type Entry,
  fullLayout,
  paid,
  reversed,
  SHORT_CODE,
  shortLayout,
  swept,
} from "@/test/support/statements";
import { parseStatement } from "./parse";

type Rows = (string | number)[][];

const NOW = new Date("2028-01-01T00:00:00Z");
const parse = (file: Uint8Array | string) => parseStatement(Buffer.from(file), NOW);
const inNairobi = (time: string) => Date.parse(`${time.replace(" ", "T")}+03:00`);

const first = paid("XX00DEMO01", "2027-03-02 00:10:07", 1200.5, "040010017");
const second = paid(
  "XX00DEMO02",
  "2027-03-05 14:30:00",
  11600,
  "52018834",
  "0711****901 - ZOË DEMO",
);
const third = paid("XX00DEMO03", "2027-03-20 23:59:59", 250000, "12E5");
const ENTRIES = [
  first,
  second,
  charged(second, 39),
  third,
  reversed("XX00DEMO04", "2027-03-21 08:00:00", second),
  swept("XX00DEMO05", "2027-03-21 18:00:00", -2000),
];
const PAYMENTS = [
  ["XX00DEMO01", 120_050, "2027-03-01T21:10:07Z", "040010017", "25470****900 - DEMO **** PAYER"],
  ["XX00DEMO02", 1_160_000, "2027-03-05T11:30:00Z", "52018834", "0711****901 - ZOË DEMO"],
  ["XX00DEMO03", 25_000_000, "2027-03-20T20:59:59Z", "12E5", "25470****900 - DEMO **** PAYER"],
].map(([receipt, amount, at, account, payer]) => ({
  receipt,
  amount,
  at: Date.parse(at as string),
  account,
  payer,
}));

const full = fullLayout(ENTRIES);
const short = shortLayout(ENTRIES);
const text = asCsv(full).toString();

/** Rewrites these columns in the rows under the header. */
function rewrite(rows: Rows, columns: number[], change: (cell: string) => string | number): Rows {
  const header = rows.findIndex(([cell]) => String(cell).startsWith("Receipt"));
  return rows.map((row, line) =>
    row.map((cell, at) =>
      line > header && columns.includes(at) && cell !== "" ? change(String(cell)) : cell,
    ),
  );
}

const serial = (iso: string) => Date.parse(`${iso.replace(" ", "T")}Z`) / 86_400_000 + 25_569;
const asIso = (cell: string) => cell.replace(/(\d+)\D(\d+)\D(\d+)/, "$3-$2-$1");
const asSwappedIso = (cell: string) => cell.replace(/(\d+)\D(\d+)\D(\d+)/, "$3-$1-$2");
/** What a spreadsheet that expects the month first does on opening the file. */
const monthFirst = (cell: string) => (parseInt(cell) > 12 ? cell : serial(asSwappedIso(cell)));
const MONEY = [5, 6, 7];
const numeric = rewrite(full, [...MONEY, ACCOUNT_COLUMN], Number);

test("the full layout gives its payments, charges and reversals", () => {
  expect(parse(text)).toEqual({
    shortCodes: [SHORT_CODE],
    payments: PAYMENTS,
    charges: [{ receipt: "XX00DEMO02", amount: 3900, at: inNairobi(second.time) }],
    reversals: [
      {
        receipt: "XX00DEMO04",
        reverses: "XX00DEMO02",
        amount: 1_160_000,
        at: inNairobi("2027-03-21 08:00:00"),
      },
    ],
    repeats: 0,
    otherRows: 3,
    warnings: [],
  });
});

test.each<[string, () => Uint8Array | string]>([
  ["binary .xls", () => asWorkbook(full, "biff8")],
  [".xlsx", () => asWorkbook(full)],
  [".ods", () => asWorkbook(full, "ods")],
  ["Excel's XML", () => asWorkbook(full, "xlml")],
  ["a web page named .xls", () => asWorkbook(full, "html")],
  ["the short layout", () => asCsv(short)],
  ["the short layout in .xlsx", () => asWorkbook(short)],
  ["UTF-8 with a mark", () => `\ufeff${text}`],
  ["UTF-16 with tabs", () => Buffer.from(`\ufeff${asCsv(full, "\t")}`, "utf16le")],
  ["big-endian UTF-16 with no mark", () => Buffer.from(text, "utf16le").swap16()],
  ["Windows-1252", () => Buffer.from(text, "latin1")],
  ["old Mac line ends", () => text.replaceAll("\r\n", "\r")],
  ["a sep= line and bars", () => `sep=|\n${asCsv(full, "|")}`],
  ["a title, blank rows and a total", () => `March\n\n${text}\n,,,\nTotal,,,,,262800.50\n`],
  ["columns in another order", () => asCsv(short.map((row) => row.toReversed()))],
  ["the oldest row first", () => asCsv([short[0]!, ...short.slice(1).reverse()])],
  [
    "decimal commas",
    () =>
      asCsv(
        rewrite(full, MONEY, (cell) => cell.replace(".", ",")),
        ";",
      ),
  ],
  [
    "dots between thousands",
    () =>
      asCsv(
        rewrite(full, MONEY, (cell) => Number(cell).toLocaleString("de")),
        ";",
      ),
  ],
  [
    "an accountant's format",
    () =>
      asCsv(
        rewrite(
          short,
          [4, 5],
          (cell) => `Ksh ${cell.replace(/^0.00$/, "-").replace(/-(.+)/, "($1)")}`,
        ),
      ),
  ],
  ["amounts and accounts as numbers", () => asWorkbook(numeric, "biff8")],
  [
    "accounts as exponents",
    () => asCsv(rewrite(full, [ACCOUNT_COLUMN], (cell) => Number(cell).toExponential(2))),
  ],
  ["serial dates", () => asWorkbook(rewrite(short, [1], (cell) => serial(asIso(cell))))],
  ["serial dates as text", () => asCsv(rewrite(short, [1], (cell) => serial(asIso(cell))))],
  [
    "a Mac's 1904 dates",
    () =>
      asWorkbook(
        rewrite(short, [1], (cell) => serial(asIso(cell)) - 1462),
        "xlsx",
        true,
      ),
  ],
  ["ISO dates", () => asCsv(rewrite(short, [1], asIso))],
  [
    "times in UTC",
    () => asCsv(rewrite(short, [1], (cell) => new Date(inNairobi(asIso(cell))).toISOString())),
  ],
  ...(["short", "medium"] as const).map((dateStyle): [string, () => Uint8Array] => {
    const style = { dateStyle, timeStyle: "medium", timeZone: "Africa/Nairobi" } as const;
    const american = (cell: string) =>
      new Date(inNairobi(asIso(cell))).toLocaleString("en-US", style);
    return [`${dateStyle} American dates`, () => asCsv(rewrite(short, [1], american))];
  }),
])("%s gives the same payments", (_, file) => {
  expect(parse(file())).toMatchObject({ payments: PAYMENTS, otherRows: 3, warnings: [] });
});

describe("day and month", () => {
  const timesOf = (file: Uint8Array) => parse(file).payments.map(({ at }) => at);
  const early = [first, second];
  const EARLY = early.map(({ time }) => inNairobi(time));
  const swappedWarning = "A spreadsheet had exchanged day and month. Rows put right: 3.";

  test("rows that a spreadsheet swapped, among those that it left, are put right", () => {
    expect(parse(asWorkbook(rewrite(short, [1], monthFirst)))).toMatchObject({
      payments: PAYMENTS,
      warnings: [swappedWarning],
    });
  });

  test("a swap in every row is undone by the title's period", () => {
    expect(timesOf(asWorkbook(rewrite(fullLayout(early), [1], monthFirst)))).toEqual(EARLY);
  });

  test("or by receipts that hold their date", () => {
    const coded = [
      { ...first, receipt: "VC20DEMO01" },
      { ...second, receipt: "VC50DEMO02" },
    ];
    expect(timesOf(asWorkbook(rewrite(shortLayout(coded), [1], monthFirst)))).toEqual(EARLY);
  });

  test("with nothing to go by, the file is refused", () => {
    expect(() => parse(asWorkbook(rewrite(shortLayout(early), [1], monthFirst)))).toThrow(
      /Row 2: .* could be on 3 May 2027 or 5 March 2027/,
    );
    const bare = rewrite(shortLayout([second]), [1], () => "5/3/2027 14:30");
    expect(() => parse(asCsv(bare))).toThrow(/could be on 5 March 2027 or 3 May 2027/);
  });

  test("one month of date cells is read as it stands, with a warning", () => {
    const file = asWorkbook(rewrite(shortLayout(early), [1], (cell) => serial(asIso(cell))));
    expect(timesOf(file)).toEqual(EARLY);
    expect(parse(file).warnings).toEqual([expect.stringContaining("is read as 5 March 2027")]);
  });
});

describe("what a row is", () => {
  const at = "2027-03-20 10:00:00";
  const one = (entry: Partial<Entry>) =>
    parse(asCsv(shortLayout([{ ...paid("XX00DEMO09", at, 500, "1"), ...entry }])));

  test.each([
    ["Pay Bill from 07****1 - A Acc.", ""],
    ["Pay Bill Online from 07****1 - A Acc. my shop", "my shop"],
    ["FSI to Pay Bill by 900900 - A BANK Acc. 52018834 via WEB by A BANK\\teller", "52018834"],
    [
      "Pay Bill from 07****1 - REVERSAL CHARGE LTD Acc. account to my account",
      "account to my account",
    ],
    ['Pay Bill from 07****1 - A, "B" Acc. 1,2', "1,2"],
  ])("%s is a payment", (details, account) => {
    expect(one({ details }).payments).toMatchObject([{ amount: 50_000, account }]);
  });

  test.each(["Account", "Completed", "Receipt No.", "AB12345678,1", "Short Code: 1"])(
    "the account “%s” is not taken for part of the layout",
    (account) => {
      const rows = fullLayout([paid("XX00DEMO09", at, 500, account)]);
      const accountFirst = rows.map((row) => row.toSpliced(0, 0, row[ACCOUNT_COLUMN] ?? ""));
      const file = asCsv(accountFirst.map((row) => row.toSpliced(ACCOUNT_COLUMN + 1, 1)));
      expect(parse(file)).toMatchObject({ shortCodes: [SHORT_CODE], payments: [{ account }] });
    },
  );

  test("a sweep under Paid In is not a payment", () => {
    expect(one(swept("XX00DEMO09", at, 500))).toMatchObject({
      payments: [],
      otherRows: 1,
      warnings: [],
    });
  });

  test.each([
    [{ status: "Failed" }, "Left out as not Completed: 1 row, “Failed”."],
    [{ details: "Deposit of funds" }, "KES\u00a0500 in all. Row 2 is “Deposit of funds”."],
  ])("%o is left out, with a warning", (entry, warning) => {
    const warnings = [expect.stringContaining(warning)];
    expect(one(entry)).toMatchObject({ payments: [], otherRows: 1, warnings });
  });

  test("a receipt that looks like an exponent is kept while it is text", () => {
    expect(one({ receipt: "1234567E10" }).payments).toMatchObject([{ receipt: "1234567E10" }]);
  });

  test("the short layout does not name a reversal's payment", () => {
    expect(parse(asCsv(short)).reversals).toMatchObject([
      { receipt: "XX00DEMO04", reverses: null },
    ]);
  });

  test("two statements pasted together give each receipt once, and both short codes", () => {
    expect(parse(`${text}\n${asCsv(fullLayout([second], "777000"))}`)).toMatchObject({
      shortCodes: [SHORT_CODE, "777000"],
      payments: PAYMENTS,
      repeats: 1,
    });
  });
});

test("a missing row shows in the totals, or else in the balances", () => {
  const without = (rows: Rows) => asCsv(rows.filter(([receipt]) => receipt !== third.receipt));
  expect(parse(without(full)).warnings).toEqual([
    expect.stringMatching(/Total Paid In is KES.262,800.50, but the rows add up to KES.12,800.50/),
  ]);
  expect(parse(without(short)).warnings).toEqual([
    expect.stringContaining("Row 3: the balance does not follow"),
  ]);
});

const single = shortLayout([third]);
const withCell = (column: number, cell: string | number) => rewrite(single, [column], () => cell);
const WORKBOOK = { "xl/workbook.xml": new Uint8Array(1) };

/** A workbook whose one sheet declares this size, whatever it unpacks to. */
function declaring(size: number, xml: string): Uint8Array {
  const zip = Buffer.from(zipSync({ ...WORKBOOK, "xl/worksheets/sheet1.xml": Buffer.from(xml) }));
  zip.writeUInt32LE(size, zip.lastIndexOf("PK\x01\x02") + 24);
  return zip;
}

test.each<[string, () => Uint8Array | string, RegExp]>([
  ["an empty file", () => "", /is empty/],
  ["a PDF", () => "%PDF-1.7", /is a PDF/],
  ["another table", () => "Date,Amount\n1,2", /No row names the columns/],
  ["a zipped CSV", () => zipSync({ "a.csv": asCsv(full) }), /an archive, not a workbook/],
  ["half a workbook", () => asWorkbook(full).subarray(0, 2000), /damaged or cut off/],
  ["a missing column", () => asCsv(short.map((row) => row.toSpliced(4, 1))), /no “Paid In” column/],
  ["a column twice", () => asCsv(short.map((row) => [...row, row[4]!])), /two “Paid In” columns/],
  [
    "a file cut inside an amount",
    () => text.slice(0, text.lastIndexOf("1200.50,,") + 3),
    /Row 13 is cut off/,
  ],
  [
    "a quotation mark left open",
    () => text.replace("Pay Bill Charge", '"Pay'),
    /Row 11 opens a quotation/,
  ],
  [
    "quotation marks that swallow a row",
    () =>
      text
        .replace("Utility Account to Organization Settlement Account", '"x')
        .replace("\\clerk", '"'),
    /a whole transaction in one cell/,
  ],
  [
    "an account that shifts the columns",
    () =>
      `${asCsv([short[0]!])}\nXX00DEMO01,20/03/2027 10:00:00,Pay Bill from 1 Acc. 1,Completed,9999,0,Completed,1,0,1`,
    /Row 2 has 10 cells under 7 headings/,
  ],
  [
    "a receipt that became a number",
    () => asWorkbook(withCell(0, 1234567e10)),
    /turned the receipt into/,
  ],
  [
    "a receipt that became an exponent",
    () => asCsv(withCell(0, "1.23E+16")),
    /turned the receipt into/,
  ],
  ["an amount as an exponent", () => asCsv(withCell(4, "1.23E+05")), /may have lost digits/],
  ["a fraction of a cent", () => asCsv(withCell(4, "1.234")), /Row 2: “1.234” cannot be read/],
  [
    "a dot that could group thousands",
    () => asCsv([single[0]!, [...single[1]!.slice(0, 4), "1.200", "", ""]]),
    /“1.200” cannot be read/,
  ],
  ["a negative payment", () => asCsv(withCell(4, "-5.00")), /below zero/],
  ["a column too narrow for its date", () => asCsv(withCell(1, "########")), /is not a date/],
  ["a day that does not exist", () => asCsv(withCell(1, "30/02/2027 10:00:00")), /is not a date/],
  ["no status", () => asCsv(withCell(3, " ")), /the status is empty/],
  ["no details", () => asCsv(withCell(2, " ")), /Details is empty/],
  ["dollars", () => text.replace(/KES$/, "USD"), /the currency is “USD”/],
  [
    "one receipt with two amounts",
    () => asCsv(shortLayout([third, { ...third, amount: 5 }])),
    /Row 2 and row 3 give XX00DEMO03 different amounts/,
  ],
  ["too many rows", () => `${text}${"\nx".repeat(100_100)}`, /more than 100,000 rows/],
  [
    "too many rows in a workbook",
    () =>
      zipSync({
        ...WORKBOOK,
        "xl/worksheets/a.xml": Buffer.from("<row><c></c></row>".repeat(100_101)),
      }),
    /more than 100,000 rows/,
  ],
  [
    "a zip bomb",
    () => declaring(129 * 2 ** 20, randomBytes(200_000).toString("hex")),
    /unpacks to over 128 MB/,
  ],
  ["a zip bomb that lies about its size", () => declaring(10, "x".repeat(1e6)), /damaged/],
])("%s is refused, with the cause", (_, file, cause) => {
  const refusal = { name: "Refusal", message: expect.stringMatching(cause) };
  expect(() => parse(file())).toThrow(expect.objectContaining(refusal));
});
