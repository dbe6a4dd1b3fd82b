import { z } from "zod";
import { dayRange } from "../days";
import { currency, dataReply, instant, majorAmount, oneOf, optional } from "../fields";
import { paging, pagingFields } from "../fields";
import { currencyField, month, overviewQuery } from "./reports";

const INVOICE_KINDS = ["invoice", "credit_note"] as const;

export const daysQuery = dayRange.safeExtend({ currency: currencyField });
export type DaysQuery = z.infer<typeof daysQuery>;

export const registerFilter = daysQuery.safeExtend({ kind: optional(oneOf(INVOICE_KINDS)) });
export type RegisterFilter = z.infer<typeof registerFilter>;
export const registerQuery = registerFilter.safeExtend(pagingFields);

const registerRow = z.object({
  id: z.string(),
  kind: z.enum(INVOICE_KINDS),
  number: z.string(),
  issuedAt: instant,
  organizationId: z.string(),
  buyer: z.string(),
  buyerPin: z.string().nullable(),
  reference: z.string(),
  currency,
  net: majorAmount,
  vat: majorAmount,
  total: majorAmount.describe("Negative on a credit note, like `net` and `vat`."),
});
export type RegisterRow = z.infer<typeof registerRow>;
export const invoiceRegister = dataReply(z.array(registerRow)).extend({ paging });
export type InvoiceRegister = z.infer<typeof invoiceRegister>;

const vatMonth = z.object({
  month,
  invoices: z.int(),
  creditNotes: z.int(),
  taxable: majorAmount.describe("Sales that carry VAT, without it, less credit notes."),
  untaxed: majorAmount.describe("Sales whose invoices show no VAT, less credit notes."),
  vatCharged: majorAmount,
  vatCredited: majorAmount,
  vat: majorAmount.describe("Charged, less credited."),
});
export type VatMonth = z.infer<typeof vatMonth>;
export const vatReport = z.object({ currency, months: z.array(vatMonth) });
export type VatReport = z.infer<typeof vatReport>;

export const creditQuery = overviewQuery.extend(pagingFields);

const creditRow = z.object({
  organizationId: z.string(),
  name: z.string(),
  currency,
  balance: majorAmount,
  reserved: majorAmount.describe("The part that open payments count on."),
});
export type CreditRow = z.infer<typeof creditRow>;
export const creditReport = dataReply(z.array(creditRow)).extend({ total: majorAmount, paging });
export type CreditReport = z.infer<typeof creditReport>;

const feeRow = z.object({
  month,
  source: z.string().describe("A gateway's name, or `paybill`."),
  count: z.int(),
  fees: majorAmount,
});
export type FeeRow = z.infer<typeof feeRow>;
export const feeReport = z.object({ currency, total: majorAmount, months: z.array(feeRow) });
export type FeeReport = z.infer<typeof feeReport>;

export const journalQuery = daysQuery.safeExtend(pagingFields);

const sides = z.object({
  account: z.string(),
  currency: z.string().describe("A mismatched payment can arrive in any currency."),
  debit: majorAmount,
  credit: majorAmount,
});

const journalRow = sides.extend({
  id: z.string(),
  postingId: z.string().describe("The debits and credits of one posting are equal."),
  postedAt: instant,
  kind: z.string(),
  description: z.string(),
  organizationId: z.string().nullable(),
  organizationName: z.string().nullable(),
  reference: z.string().nullable(),
});
export type JournalRow = z.infer<typeof journalRow>;
export const journalReport = dataReply(z.array(journalRow)).extend({
  accounts: z.array(sides).describe("Each account's totals over all pages."),
  paging,
});
export type JournalReport = z.infer<typeof journalReport>;
