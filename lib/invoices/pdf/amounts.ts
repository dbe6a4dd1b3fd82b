import { toMajor } from "@/lib/pricing/money";
import type { Printout } from "./printout";
import type { Cell, Sheet } from "./sheet";
import { BODY, left, QUIET, right, SMALL, SMALL_DARK, STRONG } from "./style";
import type { Style } from "./typesetter";
import { money, signed, wordingOf } from "./wording";

const ROW_PADDING = 4;
const TOTALS_FROM = 0.53;
const AMOUNTS_FROM = 0.78;
const STANDARD_BAND = "B";

const WITH_CENTS = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2 });

function ruledRow(sheet: Sheet, from: number, ...cells: Cell[]): void {
  sheet.space(ROW_PADDING);
  sheet.row(...cells);
  sheet.space(ROW_PADDING);
  sheet.rule(from);
}

/** A line prices a whole span of service, with its seats in the description, so it is one unit. */
export function lines(sheet: Sheet, printout: Printout): void {
  const end = printout.tax ? 0.94 : 1;
  const row = (texts: [string, string, string, string, string], style: Style): void =>
    ruledRow(
      sheet,
      0,
      left(0, end - 0.44, texts[0], style),
      right(end - 0.44, end - 0.38, texts[1], style),
      right(end - 0.38, end - 0.19, texts[2], style),
      right(end - 0.19, end, texts[3], style),
      ...(printout.tax ? [right(end, 1, texts[4], style)] : []),
    );
  const tableHeading = (): void =>
    row(["Description", "Qty", "Unit price", "Amount", "Tax"], SMALL);
  tableHeading();
  sheet.onNewPage = () => {
    tableHeading();
    sheet.space(ROW_PADDING);
  };
  for (const { description, amount } of printout.lines) {
    const price = money(printout, amount);
    row([description, "1", price, price, STANDARD_BAND], BODY);
  }
  sheet.onNewPage = null;
}

function totals(sheet: Sheet, printout: Printout): void {
  const { total, vat } = printout;
  const row = (label: string, amount: number, style: Style): void =>
    ruledRow(
      sheet,
      TOTALS_FROM,
      left(TOTALS_FROM, AMOUNTS_FROM, label, style),
      right(AMOUNTS_FROM, 1, money(printout, amount), style),
    );
  row(wordingOf(printout).total, total, STRONG);
  if (!vat) return;
  row(`Includes VAT at ${vat.percent}%`, vat.amount, QUIET);
  row("Total before VAT", total - vat.amount, QUIET);
}

/** KRA's layout lists all five bands, used or not. */
function taxTable(sheet: Sheet, printout: Printout): void {
  const { total, vat, tax } = printout;
  if (!tax || !vat) return;
  const figure = (amount: number): string =>
    WITH_CENTS.format(toMajor(signed(printout, amount))).replace("-", "−");
  const row = (band: string, net: string, amount: string, style: Style): void =>
    sheet.row(
      left(0, 0.16, band, style),
      right(0.16, 0.32, net, style),
      right(0.32, 0.46, amount, style),
    );
  const unused = (band: string): void => row(band, figure(0), figure(0), SMALL);
  sheet.space(ROW_PADDING + 2);
  row("Tax band", "Taxable (KES)", "VAT (KES)", { ...SMALL, weight: 600 });
  unused("A Exempt");
  row(
    `${STANDARD_BAND} ${vat.percent}%`,
    figure(total - vat.amount),
    figure(vat.amount),
    SMALL_DARK,
  );
  ["C Zero-rated", "D Non-VAT", "E Other"].forEach(unused);
}

export function summary(sheet: Sheet, printout: Printout): void {
  sheet.beside(
    () => totals(sheet, printout),
    () => taxTable(sheet, printout),
  );
}
