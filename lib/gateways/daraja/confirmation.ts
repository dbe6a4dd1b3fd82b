import { z } from "zod";
import { instant, lenient, parseJson } from "../fields";
import { type PaybillPayment, receiptCode, shillings, textual } from "./fields";

const nairobiTime = textual
  .transform((digits) => digits.replace(/^(.{4})(..)(..)(..)(..)(..)$/, "$1-$2-$3T$4:$5:$6+03:00"))
  .pipe(instant);

// Only the receipt and the amount are required: a business's payment has no phone and half a name.
const schema = z.object({
  TransID: receiptCode,
  TransAmount: shillings,
  TransTime: lenient(nairobiTime),
  BusinessShortCode: lenient(textual),
  BillRefNumber: lenient(textual),
  FirstName: lenient(textual),
  MiddleName: lenient(textual),
  LastName: lenient(textual),
});

/** Null when it names no receipt or no amount. */
export function readConfirmation(
  body: Uint8Array,
): (PaybillPayment & { shortCode: string | null }) | null {
  const { data } = schema.safeParse(parseJson(body));
  if (!data) return null;
  return {
    receipt: data.TransID,
    amount: data.TransAmount,
    paidAt: data.TransTime,
    account: data.BillRefNumber,
    payer: [data.FirstName, data.MiddleName, data.LastName].filter(Boolean).join(" ") || null,
    shortCode: data.BusinessShortCode || null,
  };
}
