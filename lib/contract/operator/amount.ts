import { z } from "zod";
import { toMajor, toMinor } from "@/lib/pricing/money";
import { tidy, typedNumber } from "../fields";

const UNIT = /^(?:kes|kshs?|shs?|php|p|₱)\.?\s*|\s*(?:\/[=-]|bob|kes|kshs?|php)$/gi;

export const withoutUnit = (typed: string): string => typed.replace(UNIT, "");

/** A sum in major units, as a number or as it is typed: "1,500", "Ksh500/=", "₱9.99". */
export function amountField(most: number): z.ZodType<number> {
  const error = `Send shillings or pesos above zero and up to ${most.toLocaleString("en-US")}, such as 1,500 or 9.99.`;
  return z.preprocess(
    (value) => (typeof value === "string" ? typedNumber(withoutUnit(tidy(value))) : value),
    z
      .number({ error })
      .positive({ error })
      .max(most, { error })
      .refine((major) => toMajor(toMinor(major)) === major, { error }),
  );
}

/** More than any one payment can be. */
export const anyAmount = amountField(1_000_000_000);
