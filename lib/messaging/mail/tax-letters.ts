import type { NoticeOf } from "@/lib/platform/queue/notices";
import type { Audience } from "./audience";
import type { Document } from "./document";
import type { Letter, Row } from "./letter";

/** What a mail says of the signature on the document that it carries. */
export function signatureNote({ tax }: Document): string[] {
  if (!tax) return [];
  return tax.controlUnitNumber
    ? [
        `The attached PDF is signed by KRA eTIMS, under the CU invoice number ${tax.controlUnitNumber}.`,
      ]
    : ["The attached PDF is not yet signed by KRA eTIMS. We will send the signed copy when it is."];
}

function particulars(to: Audience, { content, total }: Document): Pick<Letter, "rows" | "total"> {
  const { buyer, vat } = content;
  const pin = to.currency === "KES" ? "KRA PIN" : "TIN";
  const rows: Row[] = [
    ["Made out to", buyer.name],
    [pin, buyer.taxPin ?? "None given"],
  ];
  const tax = vat?.amount ? ` (includes ${to.money(vat.amount)} VAT)` : "";
  return { rows, total: [`Total${tax}`, to.money(total)] };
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
    action: { label: "Sign in to see this payment", url: to.paymentUrl(notice.reference) },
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
    action: { label: "Sign in to see this payment", url: to.paymentUrl(notice.reference) },
    note: `Reference ${notice.reference}`,
  };
}
