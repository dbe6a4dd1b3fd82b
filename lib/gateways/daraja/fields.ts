import { z } from "zod";
import { type Minor, toMinor } from "@/lib/pricing/money";
import { printable } from "../fields";

/** One payment to the Paybill, as a confirmation or Pull tells of it. */
export interface PaybillPayment {
  receipt: string;
  amount: Minor;
  /** Null where the time could not be read, which is no reason to lose the money. */
  paidAt: Date | null;
  account: string | null;
  payer: string | null;
}

/** Any field may come as a number. */
export const textual = z.union([z.string(), z.number().transform(String)]).transform(printable);

export const receiptCode = textual.pipe(z.string().regex(/^[a-z0-9]{6,32}$/i));

export const shillings = textual
  .pipe(z.string().regex(/^(\d{1,10}|\d{1,3}(,\d{3}){1,2})(\.\d{1,2}0*)?$/))
  .transform((written) => toMinor(Number(written.replaceAll(",", ""))))
  .refine((amount) => amount > 0);
