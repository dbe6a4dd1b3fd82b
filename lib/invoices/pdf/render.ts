import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { lines, summary } from "./amounts";
import { controlUnit } from "./control-unit";
import { facts, footer, heading, parties } from "./heading";
import type { Printout } from "./printout";
import { Sheet } from "./sheet";
import { BODY, LEAD, left, QUIET, STRONG } from "./style";
import { wordingOf } from "./wording";

/** The table's heading with its first row, or the totals with the notice. */
const BLOCK_HEIGHT = 105;

/** The same printout always gives the same bytes. */
export function renderInvoice(printout: Printout): Promise<Buffer> {
  const { number, reference, seller, issuedAt, tax, notice, payTo = [] } = printout;
  const { title, lead } = wordingOf(printout);
  const name = number ? `${title} ${number}` : title;
  const document = new PDFDocument({
    size: "A4",
    lang: "en",
    // Or pdfkit would load Helvetica, which nothing is set in.
    font: "",
    bufferPages: true,
    displayTitle: true,
    info: {
      Title: `${title} ${number ?? reference}`,
      Author: seller.name,
      CreationDate: new Date(issuedAt),
    },
  });
  const sheet = new Sheet(document);
  heading(sheet, printout);
  sheet.space(4);
  facts(sheet, printout);
  sheet.space(18);
  parties(sheet, printout);
  sheet.space(20);
  sheet.reserve(BLOCK_HEIGHT);
  sheet.row(left(0, 1, lead, LEAD));
  sheet.space(4);
  lines(sheet, printout);
  sheet.reserve(BLOCK_HEIGHT);
  summary(sheet, printout);
  sheet.space(16);
  if (tax) controlUnit(sheet, printout);
  else sheet.row(left(0, 1, notice, QUIET));
  if (payTo.length > 0) {
    sheet.space(12);
    const steps = payTo.join("\n");
    sheet.row({
      from: 0,
      to: 1,
      texts: [
        [`How to pay us${number ? " next time" : ""}`, STRONG],
        [steps, BODY],
      ],
    });
  }
  sheet.footers((page, pages) => footer(name, page, pages));
  sheet.end();
  return buffer(document);
}
