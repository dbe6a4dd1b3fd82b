import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import type { InvoiceView } from "@/lib/contract/history";
import { formatDate } from "@/lib/pricing/calendar";
import { formatMoney, toMinor } from "@/lib/pricing/money";
import { type Cell, Sheet } from "./sheet";
import type { Style } from "./typesetter";

const BODY: Style = { size: 10, weight: 400, color: "#101828" };
const STRONG: Style = { ...BODY, weight: 600 };
const QUIET: Style = { ...BODY, color: "#475467" };
const SMALL: Style = { ...QUIET, size: 8.5 };
const TITLE: Style = { ...STRONG, size: 24 };
const LEAD: Style = { ...STRONG, size: 14 };

const TOTALS_FROM = 0.45;
const AMOUNTS_FROM = 0.74;
const ROW_PADDING = 6;
/** The table's heading with its first row, or the totals with the notice. */
const BLOCK_HEIGHT = 110;

const WORDS = {
  invoice: { title: "Invoice", buyer: "Billed to", moved: "paid", method: "Paid with" },
  credit_note: {
    title: "Credit note",
    buyer: "Issued to",
    moved: "refunded",
    method: "First paid with",
  },
} as const;

const left = (from: number, to: number, text: string | null, style: Style): Cell => ({
  from,
  to,
  texts: [[text, style]],
});
const right = (from: number, text: string, style: Style): Cell => ({
  ...left(from, 1, text, style),
  align: "right",
});

const money = ({ currency }: InvoiceView, amount: number): string =>
  formatMoney(toMinor(amount), currency);
const issueDate = ({ issuedAt, currency }: InvoiceView): string =>
  formatDate(new Date(issuedAt), currency);

function heading(sheet: Sheet, invoice: InvoiceView): void {
  const words = WORDS[invoice.kind];
  sheet.row(left(0, 1, words.title, TITLE));
  sheet.space(10);
  const facts = {
    Number: invoice.number,
    "Date of issue": issueDate(invoice),
    "Corrects invoice": invoice.corrects,
    [words.method]: invoice.method,
    Reference: invoice.reference,
  };
  for (const [label, value] of Object.entries(facts)) {
    if (value) sheet.row(left(0, 0.2, label, QUIET), left(0.2, 1, value, BODY));
  }
}

function party(label: string, who: InvoiceView["buyer"], pinLabel: string): Cell["texts"] {
  return [
    [label, SMALL],
    [who.name, STRONG],
    [who.address, BODY],
    [who.email, BODY],
    [who.taxPin && `${pinLabel} ${who.taxPin}`, BODY],
  ];
}

function parties(sheet: Sheet, { kind, seller, buyer, currency }: InvoiceView): void {
  const buyerPin = currency === "KES" ? "KRA PIN" : "TIN";
  sheet.row(
    { from: 0, to: 0.46, texts: party("From", seller, "KRA PIN") },
    { from: 0.5, to: 1, texts: party(WORDS[kind].buyer, buyer, buyerPin) },
  );
}

function tableRow(sheet: Sheet, from: number, label: string, amount: string, style: Style): void {
  sheet.space(ROW_PADDING);
  sheet.row(left(from, AMOUNTS_FROM, label, style), right(AMOUNTS_FROM, amount, style));
  sheet.space(ROW_PADDING);
  sheet.rule(from);
}

function lines(sheet: Sheet, invoice: InvoiceView): void {
  const tableHeading = (): void => tableRow(sheet, 0, "Description", "Amount", SMALL);
  tableHeading();
  sheet.onNewPage = () => {
    tableHeading();
    sheet.space(ROW_PADDING);
  };
  for (const { description, amount } of invoice.lines) {
    tableRow(sheet, 0, description, money(invoice, amount), BODY);
  }
  sheet.onNewPage = null;
}

function totals(sheet: Sheet, invoice: InvoiceView): void {
  const { kind, total, vat, notice } = invoice;
  tableRow(sheet, TOTALS_FROM, `Total ${WORDS[kind].moved}`, money(invoice, total), STRONG);
  if (vat) {
    const label = `Includes VAT at ${vat.percent}%`;
    tableRow(sheet, TOTALS_FROM, label, money(invoice, vat.amount), QUIET);
    tableRow(sheet, TOTALS_FROM, "Total before VAT", money(invoice, total - vat.amount), QUIET);
  }
  sheet.space(20);
  sheet.row(left(0, 1, notice, QUIET));
}

/** The same invoice always gives the same bytes. */
export function renderInvoice(invoice: InvoiceView): Promise<Buffer> {
  const { title, moved } = WORDS[invoice.kind];
  const name = `${title} ${invoice.number}`;
  const document = new PDFDocument({
    size: "A4",
    lang: "en",
    bufferPages: true,
    displayTitle: true,
    info: { Title: name, Author: invoice.seller.name, CreationDate: new Date(invoice.issuedAt) },
  });
  const sheet = new Sheet(document);
  heading(sheet, invoice);
  sheet.space(24);
  parties(sheet, invoice);
  sheet.space(28);
  sheet.reserve(BLOCK_HEIGHT);
  sheet.row(left(0, 1, `${money(invoice, invoice.total)} ${moved} on ${issueDate(invoice)}`, LEAD));
  sheet.space(8);
  lines(sheet, invoice);
  sheet.reserve(BLOCK_HEIGHT);
  totals(sheet, invoice);
  sheet.footers((page, pages) => [
    left(0, 0.5, name, SMALL),
    right(0.5, `Page ${page} of ${pages}`, SMALL),
  ]);
  document.end();
  return buffer(document);
}
