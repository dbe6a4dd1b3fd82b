import { encode } from "uqr";
import type { Printout } from "./printout";
import type { Sheet } from "./sheet";
import { left, SMALL, SMALL_DARK, STRONG } from "./style";

const QR_SIZE = 104;
const TEXT_TO = 0.76;
const BLOCK_HEIGHT = 145;

const inFours = (code: string | null): string | null =>
  code?.replaceAll("-", "").replace(/.{4}(?=.)/g, "$&-") ?? null;

/** What KRA's control unit added when it signed, under the labels that KRA gives them. */
export function controlUnit(sheet: Sheet, { kind, tax }: Printout): void {
  if (tax?.status !== "signed") return;
  const isNote = kind === "credit_note";
  const facts = Object.entries({
    "Date and time": tax.controlUnitTime,
    "SCU ID": tax.controlUnitId,
    "CU INVOICE NO.": tax.controlUnitInvoiceNumber,
    "ORIGINAL CU INVOICE NO.#": tax.originalControlUnitInvoiceNumber,
    "Receipt counter": `${tax.receiptCounter} ${isNote ? "NC" : "NS"}`,
    "Internal data": inFours(tax.internalData),
    "Receipt signature": inFours(tax.signature),
    Items: `1 unit of service${tax.itemCode ? `, code ${tax.itemCode}` : ""}`,
  });
  const text = (): void => {
    sheet.row(left(0, TEXT_TO, "SCU INFORMATION", STRONG));
    sheet.space(3);
    for (const [label, value] of facts) {
      if (value) sheet.row(left(0, 0.26, label, SMALL), left(0.26, TEXT_TO, value, SMALL_DARK));
    }
    if (!isNote) return;
    sheet.space(3);
    sheet.row(
      left(0, TEXT_TO, "CREDIT NOTE IS APPROVED ONLY FOR ORIGINAL SALES RECEIPT", SMALL_DARK),
    );
  };
  sheet.reserve(BLOCK_HEIGHT);
  sheet.rule();
  sheet.space(12);
  sheet.beside(text, () => {
    const url = tax.verificationUrl;
    if (url) sheet.matrix(encode(url, { ecc: "M", border: 0 }).data, QR_SIZE, url);
  });
}
