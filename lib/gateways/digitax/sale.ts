import { z } from "zod";
import { type Minor, sum, toMajor, toMinor } from "@/lib/pricing/money";
import { identifier, lenient, prose, webUrl, wholeNumber, word } from "../fields";
import type { Filed, Refused, Signature, TaxDocument } from "../tax-signer";

const PAYMENT_TYPES = { card: "05", mobile_money: "06", other: "07" };
const APPROVED = "02";
const REFUND = "06";
/** All that KRA takes. Our own PDF has the whole name. */
const MOST_NAME_LENGTH = 60;

/** DigiTax refuses a null, so what is absent is left undefined. */
export function requestFor(document: TaxDocument, itemId: string): object {
  const { number, day, description, buyer, credits } = document;
  const amount = toMajor(document.total);
  const item = {
    id: itemId,
    item_description: description,
    quantity: 1,
    unit_price: amount,
    total_amount: amount,
    discount_rate: 0,
    discount_amount: 0,
  };
  const common = { trader_invoice_number: number, items: [item] };
  if (credits)
    return { ...common, sale_id: credits.id, return_date: day, credit_note_reason: REFUND };
  return {
    ...common,
    sale_date: day,
    receipt_type_code: "S",
    payment_type_code: PAYMENT_TYPES[document.paidBy],
    invoice_status_code: APPROVED,
    customer_name: buyer.name
      .slice(0, MOST_NAME_LENGTH)
      .replace(/\p{Cs}$/u, "")
      .trim(),
    customer_tin: buyer.pin ?? undefined,
  };
}

const soldItem = z.object({ item_id: lenient(identifier), etims_item_code: lenient(word) });

export const saleSchema = z.object({
  id: identifier,
  status: lenient(word).transform((status) => status?.toUpperCase() ?? null),
  trader_invoice_number: word,
  customer_tin: lenient(word),
  serial_number: lenient(word),
  receipt_number: lenient(wholeNumber),
  receipt_signature: lenient(word),
  internal_data: lenient(word),
  etims_url: lenient(webUrl),
  offline_url: lenient(webUrl),
  date: lenient(word),
  time: lenient(word),
  kra_response_message: lenient(prose),
  sales_tax_summary: lenient(z.record(z.string(), z.unknown())),
  item_list: lenient(z.array(soldItem)),
});
export type Sale = z.infer<typeof saleSchema>;

/** Over all five bands. A credit note's sums may come negated. */
function totalsOf({ sales_tax_summary: summary }: Sale): { total: Minor; vat: Minor } {
  const across = (name: string): Minor =>
    sum([..."abcde"].map((band) => toMinor(Math.abs(Number(summary?.[`${name}_${band}`]) || 0))));
  const vat = across("tax_amount");
  return { total: across("taxable_amount") + vat, vat };
}

function signatureOf(sale: Sale): Signature | null {
  const { serial_number, receipt_number, receipt_signature } = sale;
  // The status is optional in DigiTax's schema, and the signature is empty until there is one.
  const complete = /^COMPLETED?$/.test(sale.status ?? "COMPLETED");
  if (!complete || !serial_number || !receipt_number || !receipt_signature) return null;
  return {
    controlUnitId: serial_number,
    receiptNumber: receipt_number,
    signature: receipt_signature,
    internalData: sale.internal_data,
    time: [sale.date, sale.time].filter(Boolean).join(" ") || null,
    verificationUrl: sale.etims_url ?? sale.offline_url,
    itemCode: sale.item_list?.[0]?.etims_item_code ?? null,
    number: sale.trader_invoice_number,
    ...totalsOf(sale),
  };
}

export function answerOf(sale: Sale): Filed | Refused {
  if (sale.status === "FAILED") {
    const why = sale.kra_response_message ?? "no reason was given.";
    return { outcome: "refused", reason: `KRA refused it: ${why}` };
  }
  const signature = signatureOf(sale);
  const remark =
    signature || (sale.status ?? "PENDING") === "PENDING"
      ? null
      : `DigiTax has it as ${sale.status}, with no signature. Ask their support about ${sale.id}.`;
  const itemId = sale.item_list?.[0]?.item_id ?? null;
  return { outcome: "filed", id: sale.id, itemId, signature, remark };
}

/** A sale that was found, and not just made, is ours only if its sum and buyer are. */
export function adopt(sale: Sale, document: TaxDocument): Filed | Refused {
  const { total } = totalsOf(sale);
  const sameSum = total === 0 || total === document.total;
  const sameBuyer = document.credits || sale.customer_tin === document.buyer.pin;
  if (sameSum && sameBuyer) return answerOf(sale);
  return {
    outcome: "refused",
    reason: `DigiTax already has ${sale.trader_invoice_number} (${sale.id}) with another sum or buyer.`,
  };
}
