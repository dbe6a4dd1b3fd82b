import { type BookType, utils, write } from "@e965/xlsx";

export const SHORT_CODE = "8880002";

type Cell = string | number;

/** One row of a made-up statement. Its time is in Nairobi, as "2027-03-05 14:30:00". */
export interface Entry {
  receipt: string;
  time: string;
  details: string;
  amount: number;
  account?: string;
  reason?: string;
  party?: string;
  linked?: string;
  status?: string;
}

const PAYER = "25470****900 - DEMO **** PAYER";

export const paid = (
  receipt: string,
  time: string,
  amount: number,
  account: string,
  party = PAYER,
): Entry => ({
  receipt,
  time,
  amount,
  account,
  party,
  details: `Pay Bill from ${party} Acc. ${account}`,
  reason: "Pay Utility",
});

export const charged = ({ receipt, time }: Entry, fee: number): Entry => ({
  receipt,
  time,
  amount: -fee,
  details: "Pay Bill Charge",
  reason: "Pay Utility",
});

export const reversed = (receipt: string, time: string, payment: Entry): Entry => ({
  receipt,
  time,
  amount: -payment.amount,
  details: "Pay Utility Reversal by DEMO SELLER\\clerk",
  linked: payment.receipt,
});

export const swept = (receipt: string, time: string, amount: number): Entry => ({
  receipt,
  time,
  amount,
  details: "Utility Account to Organization Settlement Account",
});

const dayFirst = (time: string, mark: string) =>
  time.replace(/(\d+)-(\d+)-(\d+)/, `$3${mark}$2${mark}$1`);

function newestFirst(entries: Entry[]) {
  let balance = 0;
  const moved = ({ status, amount }: Entry) => (status ? 0 : amount);
  return entries.map((entry) => ({ ...entry, balance: (balance += moved(entry)) })).reverse();
}

export const ACCOUNT_COLUMN = 12;

/** The portal's full layout, from entries that are oldest first. */
export function fullLayout(entries: Entry[], shortCode = SHORT_CODE): Cell[][] {
  const total = (sign: number) =>
    entries
      .filter(({ amount, status }) => !status && Math.sign(amount) === sign)
      .reduce((sum, { amount }) => sum + amount, 0)
      .toFixed(2);
  const [from, to] = [entries[0], entries.at(-1)].map((entry) => dayFirst(entry?.time ?? "", "-"));
  const header =
    "Receipt No.,Completion Time,Initiation Time,Details,Transaction Status,Paid In,Withdrawn," +
    "Balance,Balance Confirmed,Reason Type,Other Party Info,Linked Transaction ID,A/C No.,Currency";
  return [
    ["Account Holder:", "DEMO SELLER"],
    ["Short Code:", shortCode],
    ["Account:", "Utility Account"],
    ["Time Period:", "From", from!, "To", to!],
    ["Operator:", "clerk", "Organization:", "DEMO SELLER"],
    ["Opening Balance:", "0.00", "Total Paid In:", total(1), "Total Withdrawn:", total(-1)],
    header.split(","),
    ...newestFirst(entries).map((row) => [
      row.receipt,
      dayFirst(row.time, "-"),
      dayFirst(row.time, "-"),
      row.details,
      row.status ?? "Completed",
      row.amount > 0 ? row.amount.toFixed(2) : "",
      row.amount < 0 ? row.amount.toFixed(2) : "",
      row.balance.toFixed(2),
      "true",
      row.reason ?? "",
      row.party ?? "",
      row.linked ?? "",
      row.account ? ` ${row.account}` : "",
      "KES",
    ]),
  ];
}

export function shortLayout(entries: Entry[]): Cell[][] {
  const grouped = (amount: number) => amount.toLocaleString("en", { minimumFractionDigits: 2 });
  const money = ["Paid In", "Withdrawn", "Balance"].map((name) => `${name} (KSHs)`);
  return [
    ["Receipt No", "Completion Time", "Details", "Transaction Status", ...money],
    ...newestFirst(entries).map((row) => [
      row.receipt,
      dayFirst(row.time, "/"),
      row.details,
      row.status ?? "Completed",
      ...[Math.max(row.amount, 0), Math.min(row.amount, 0), row.balance].map(grouped),
    ]),
  ];
}

export function asCsv(rows: Cell[][], separator = ","): Buffer<ArrayBuffer> {
  const quote = (text: string) =>
    text.includes(separator) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  return Buffer.from(rows.map((row) => row.map(String).map(quote).join(separator)).join("\r\n"));
}

export function asWorkbook(rows: Cell[][], bookType: BookType = "xlsx", date1904 = false): Buffer {
  const book = utils.book_new(utils.aoa_to_sheet(rows), "Statement");
  book.Workbook = { WBProps: { date1904 } };
  return Buffer.from(write(book, { bookType, type: "buffer", compression: true, bookSST: true }));
}
