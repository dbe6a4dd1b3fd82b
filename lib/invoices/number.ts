import { type Invoice, Prisma } from "@/lib/platform/db/generated/client";

export type InvoiceNumber = Pick<Invoice, "kind" | "number">;

const PREFIXES = { invoice: "INV", credit_note: "CN" } as const;

/** "INV-000001". */
export const formatInvoiceNumber = ({ kind, number }: InvoiceNumber): string =>
  `${PREFIXES[kind]}-${String(number).padStart(6, "0")}`;

/** The same, of a row of `invoices`. */
export const NUMBER_IN_SQL = Prisma.raw(`
  CASE kind WHEN 'invoice' THEN '${PREFIXES.invoice}' ELSE '${PREFIXES.credit_note}' END
    || '-' || to_char(number, 'FM9999000000')`);

/** Reads "INV-000012", "inv 12" or "#CN12". */
export function readInvoiceNumber(typed: string): InvoiceNumber | null {
  const [, prefix, digits] = /^#?(INV|CN)[\s\p{Pd}#]*0*(\d{1,9})$/iu.exec(typed) ?? [];
  if (!prefix) return null;
  const kind = prefix.toUpperCase() === PREFIXES.invoice ? "invoice" : "credit_note";
  return { kind, number: Number(digits) };
}
