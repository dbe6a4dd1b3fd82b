import { z } from "zod";

const MAX_TEXT_LENGTH = 200;
/** Control characters and halves of surrogate pairs, which Postgres refuses or logs garble. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}]/gu;
const SECRET = /\b(?:[sp]k[-_]|whsec_|AUTH_)[\w-]+/g;

export function parseJson(source: string | Uint8Array): unknown {
  try {
    return JSON.parse(typeof source === "string" ? source : new TextDecoder().decode(source));
  } catch {
    return undefined;
  }
}

export const printable = (value: string): string =>
  value.slice(0, MAX_TEXT_LENGTH).replace(/\s+/g, " ").replace(UNPRINTABLE, "").trim();

/** A field that reads as null when it is missing or of an unexpected type. */
export const lenient = <T>(field: z.ZodType<T>): z.ZodType<T | null> =>
  field.nullable().default(null).catch(null);

/** A status, code or reference, fit to be stored. */
export const word = z.string().transform(printable).pipe(z.string().min(1));

/** Gateways send one id as a number here and as a string there. */
export const identifier = z.union([z.int().transform(String), word]);

export const wholeNumber = z.union([
  z.int().nonnegative(),
  z
    .string()
    .regex(/^\d{1,15}$/)
    .transform(Number),
]);

/** Free text, with no key or card token left in it. */
export const prose = word.transform((value) => value.replace(SECRET, "[hidden]"));

export const currencyCode = z
  .string()
  .regex(/^[a-z]{3}$/i)
  .transform((code) => code.toUpperCase());

export const webUrl = z.url({ protocol: /^https?$/ }).transform((url) => new URL(url).href);

export const lastFour = z.string().regex(/^\d{4}$/);

export const instant = z.iso.datetime({ offset: true }).transform((text) => new Date(text));

/** The texts in a payment's metadata, which comes as an object, as JSON, or as "" or 0 for none. */
export const metadata = z
  .unknown()
  .optional()
  .transform((sent): Record<string, string> => {
    const value = typeof sent === "string" ? parseJson(sent) : sent;
    const entries = Object.entries(z.record(z.string(), z.unknown()).safeParse(value).data ?? {});
    return Object.fromEntries(
      entries.filter((entry): entry is [string, string] => typeof entry[1] === "string"),
    );
  });
