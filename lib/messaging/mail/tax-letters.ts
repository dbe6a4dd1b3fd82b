import type { NoticeOf } from "@/lib/platform/queue/notices";
import { TAX_PIN_NAMES } from "@/lib/pricing/tax-pin";
import type { Audience } from "./audience";
import type { Document } from "./document";
import type { Letter, Row } from "./letter";
import { seePayment, totalRow } from "./wording";

/** What a mail says of the signature on the document that it carries. */
export function signatureNote({ tax }: Document): string[] {
  if (!tax) return [];
  return tax.controlUnitNumber
    ? [
        `The attached PDF is signed by KRA eTIMS, under the CU invoice number ${tax.controlUnitNumber}.`,
      ]
    : ["The attached PDF is not yet signed by KRA eTIMS. We will send the signed copy when it is."];
}

function particulars(to: Audience, document: Document): Pick<Letter, "rows" | "total"> {
  const { buyer } = document.content;
  const rows: Row[] = [
    ["Made out to", buyer.name],
    [TAX_PIN_NAMES[to.currency], buyer.taxPin ?? "None given"],
  ];
  return { rows, total: totalRow(to, "Total", document) };
}

export function signedCopy(
  to: Audience,
  notice: NoticeOf<"signed_copy">,
  signed: Document,
): Letter {
  const what = signed.kind === "invoice" ? "tax invoice" : "credit note";
  return {
    subject: `Signed ${what} ${signed.number} for ${to.name}`,
    heading: `Your ${what} is signed`,
    paragraphs: [
      `Here is ${signed.number} of ${to.day(signed.issuedAt)} again. Keep it in place of the copy that we sent before. There is nothing to pay.`,
      ...signatureNote(signed),
    ],
    ...particulars(to, signed),
    action: seePayment(to, notice.reference),
    note: `Reference ${notice.reference}`,
  };
}

export function invoiceCorrected(
  to: Audience,
  notice: NoticeOf<"invoice_corrected">,
  [invoice, note]: [Document, Document],
): Letter {
  return {
    subject: `Corrected invoice ${invoice.number} for ${to.name}`,
    heading: "Your invoice is corrected",
    paragraphs: [
      `Credit note ${note.number} cancels the old invoice, and ${invoice.number} replaces it. Both are attached. Nothing was charged or refunded.`,
      ...signatureNote(invoice),
    ],
    ...particulars(to, invoice),
    action: seePayment(to, notice.reference),
    note: `Reference ${notice.reference}`,
  };
}
