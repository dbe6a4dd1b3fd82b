import type { Printout } from "./printout";
import type { Cell, Sheet } from "./sheet";
import { BODY, left, right, SMALL, STRONG, TITLE, WARNING } from "./style";
import { issueDate, wordingOf } from "./wording";

const LOGO = { to: 0.36, height: 44 };
const FACTS_IN_A_ROW = 4;

export function heading(sheet: Sheet, printout: Printout): void {
  const { logo, tax, notice, replacedBy } = printout;
  const { title } = wordingOf(printout);
  sheet.beside(
    () => sheet.row(left(0, 0.6, title, TITLE)),
    () => logo && sheet.picture(logo, 1 - LOGO.to, LOGO.height),
  );
  if (replacedBy) sheet.row(left(0, 1, `Cancelled, and replaced by ${replacedBy}.`, WARNING));
  if (tax && notice) sheet.row(left(0, 1, notice, WARNING));
}

export function facts(sheet: Sheet, printout: Printout): void {
  const known = Object.entries({
    Number: printout.number,
    "Date of issue": issueDate(printout),
    [wordingOf(printout).method]: printout.method,
    "M-Pesa receipt": printout.receiptNumber,
    "Corrects invoice": printout.corrects,
    "Replaces invoice": printout.replaces,
  }).filter(([, value]) => value);
  const all = [...known, ["Reference", printout.reference]];
  while (all.length > 0) {
    // The reference is long: it ends a row that has room for it, or has one of its own.
    const row = all.splice(0, all.length === FACTS_IN_A_ROW ? FACTS_IN_A_ROW - 1 : FACTS_IN_A_ROW);
    const cells = row.map(([label = null, value = null], index): Cell => ({
      from: index / FACTS_IN_A_ROW,
      to: label === "Reference" ? 1 : (index + 1) / FACTS_IN_A_ROW - 0.01,
      texts: [
        [label, SMALL],
        [value, BODY],
      ],
    }));
    sheet.space(6);
    sheet.row(...cells);
  }
}

function party(label: string, who: Printout["buyer"], pinLabel: string): Cell["texts"] {
  return [
    [label, SMALL],
    [who.name, STRONG],
    [who.address, BODY],
    [who.email, BODY],
    [who.taxPin && `${pinLabel} ${who.taxPin}`, BODY],
  ];
}

export function parties(sheet: Sheet, printout: Printout): void {
  const { seller, buyer, currency } = printout;
  const buyerPin = currency === "KES" ? "KRA PIN" : "TIN";
  sheet.row(
    { from: 0, to: 0.46, texts: party("From", seller, "KRA PIN") },
    { from: 0.5, to: 1, texts: party(wordingOf(printout).buyer, buyer, buyerPin) },
  );
}

export const footer = (name: string, page: number, pages: number): Cell[] => [
  left(0, 0.5, name, SMALL),
  right(0.5, 1, `Page ${page} of ${pages}`, SMALL),
];
