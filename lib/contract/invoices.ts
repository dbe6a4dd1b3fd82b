import { z } from "zod";
import { dayRange } from "./days";
import { currency, dataReply, instant, line, majorAmount, paging, pagingFields } from "./fields";
import { taxStatus, taxView } from "./tax";

export const invoicesQuery = dayRange.safeExtend(pagingFields);
export type InvoicesQuery = z.infer<typeof invoicesQuery>;

export const invoiceSummary = z.object({
  id: z.string(),
  kind: z.enum(["invoice", "credit_note"]),
  cause: z
    .enum(["payment", "refund", "correction"])
    .describe("A correction is a credit note and a new invoice for one sum, and moves no money."),
  revision: z.int().describe("0, or 1 and up once corrected. A credit note has its invoice's."),
  number: z.string().describe("INV-000001, or CN-000001 for a credit note."),
  reference: z.string().describe("The payment's."),
  description: z.string().describe("The payment's."),
  total: majorAmount.describe("What was paid, or what a credit note gives back or cancels."),
  currency,
  issuedAt: instant,
  pdfUrl: z.string().describe("Takes a token, or the cookie of a signed-in browser."),
});
export type InvoiceSummary = z.infer<typeof invoiceSummary>;

const replacedBy = z.string().nullable().describe("The number of the invoice that corrects it.");
const invoiceRow = invoiceSummary.extend({ replacedBy, taxStatus: taxStatus.nullable() });
export type InvoiceRow = z.infer<typeof invoiceRow>;

export const invoiceList = dataReply(z.array(invoiceRow)).extend({ paging });
export type InvoiceList = z.infer<typeof invoiceList>;

const party = z.object({
  name: z.string(),
  address: z.string().nullable(),
  email: z.string().nullable(),
  taxPin: z.string().nullable(),
});

export const invoiceView = invoiceSummary.extend({
  seller: party,
  buyer: party,
  lines: z.array(line).describe("They add up to the total."),
  vat: z
    .object({ percent: z.number(), amount: majorAmount })
    .nullable()
    .describe("The part of the total that is tax."),
  method: z.string().nullable(),
  corrects: z.string().nullable().describe("On a credit note: the number of its invoice."),
  receiptNumber: z.string().nullable().describe("M-Pesa's, of the payment."),
  payTo: z.array(z.string()).describe("Where to send money, line by line."),
  replaces: z.string().nullable().describe("On a corrected invoice: the old one's number."),
  replacedBy,
  correctable: z.boolean().describe("Whether the payer can have it corrected."),
  tax: taxView.nullable().describe("Null when it is not sent to KRA."),
  notice: z.string().nullable().describe("In Kenya: that eTIMS has not signed it, if so."),
});
export type InvoiceView = z.infer<typeof invoiceView>;

export const invoiceEventData = invoiceSummary.omit({ description: true, pdfUrl: true }).extend({
  buyer: party.pick({ name: true, taxPin: true }),
  ...invoiceView.pick({ lines: true, vat: true, tax: true }).shape,
});
export type InvoiceEventData = z.infer<typeof invoiceEventData>;
