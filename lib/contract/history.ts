import { z } from "zod";
import { currency, dataReply, fields, instant, line, majorAmount, oneOf } from "./fields";
import { optional, paging, pagingFields, text, tidy } from "./fields";
import { emailField } from "./identity";
import { PAYMENT_STATUSES, paymentView, refundView } from "./payments";
import { taxStatus, taxView } from "./tax";

export const pageQuery = fields(pagingFields);
export type PageQuery = z.infer<typeof pageQuery>;

const DAY_PROBLEM = "Send a day from 2000 to 2199 as YYYY-MM-DD, such as 2027-04-30.";

const day = optional(
  z.preprocess(
    (value) => (typeof value === "string" ? tidy(value) : value),
    z.iso.date({ error: DAY_PROBLEM }).refine((value) => /^2[01]/.test(value), DAY_PROBLEM),
  ),
);

export const dayRange = fields({
  from: day.describe("The first local day, as YYYY-MM-DD."),
  to: day.describe("The last local day, which is included."),
}).refine(({ from, to }) => !from || !to || from <= to, {
  path: ["to"],
  error: "The last day is before the first. Swap them.",
});
export type DayRange = z.infer<typeof dayRange>;

export const invoicesQuery = dayRange.safeExtend(pagingFields);
export type InvoicesQuery = z.infer<typeof invoicesQuery>;

export const paymentFilter = dayRange.safeExtend({
  status: optional(oneOf(PAYMENT_STATUSES)),
  search: optional(text(200)).describe(
    "Part of a reference, description, method, phone or M-Pesa receipt number; an amount; or an invoice number.",
  ),
});
export type PaymentFilter = z.infer<typeof paymentFilter>;

export const paymentsQuery = paymentFilter.safeExtend(pagingFields);
export type PaymentsQuery = z.infer<typeof paymentsQuery>;

export const historyQuery = paymentsQuery.safeExtend({
  group: optional(oneOf(["bill"])).describe(
    "`bill` lists and counts the tries at one bill as one row. Money that arrived is always listed.",
  ),
});
export type HistoryQuery = z.infer<typeof historyQuery>;

const paymentRow = paymentView.extend({
  invoiceNumber: z.string().nullable(),
  tries: z.int().describe("How many payments the row stands for: 1 unless grouped by bill."),
});
export type PaymentRow = z.infer<typeof paymentRow>;

const statusTotal = z.object({
  count: z.int(),
  amount: majorAmount.describe("Before refunds."),
  refundedAmount: majorAmount,
});

export const paymentList = dataReply(z.array(paymentRow)).extend({
  paging,
  totals: z
    .record(z.enum(PAYMENT_STATUSES), statusTotal)
    .describe("Of all that the search finds, whatever the page and the status asked for."),
});
export type PaymentList = z.infer<typeof paymentList>;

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

export const paymentDetail = paymentView.extend({
  invoices: z.array(invoiceSummary).describe("Its invoice, then any credit notes."),
  replacedInvoices: z
    .array(invoiceSummary)
    .describe("Invoices that a correction replaced, with their credit notes. They add up to zero."),
  refunds: z.array(refundView),
});
export type PaymentDetail = z.infer<typeof paymentDetail>;

const creditEntry = z.object({
  id: z.string(),
  description: z.string(),
  amount: majorAmount.describe("Negative when credit was spent or taken back."),
  balance: majorAmount.describe("After this entry."),
  reference: z.string().nullable().describe("The payment behind it, if any."),
  createdAt: instant,
});

export const creditStatement = dataReply(z.array(creditEntry)).extend({
  paging,
  balance: majorAmount,
  reserved: majorAmount.describe("The part of the balance that open payments count on."),
  currency,
});
export type CreditStatement = z.infer<typeof creditStatement>;

export const spendingView = z.object({
  currency,
  months: z
    .array(z.object({ month: z.string().describe("YYYY-MM"), amount: majorAmount }))
    .describe("Twelve, oldest first. A refund lowers the month of its payment."),
  total: majorAmount,
});
export type SpendingView = z.infer<typeof spendingView>;

export const detailsView = z.object({
  legalName: z.string().nullable().describe("Without one, invoices use the organization's name."),
  address: z.string().nullable(),
  billingEmail: z.string().nullable().describe("Without one, mail goes to the owners."),
  copyEmails: z.array(z.string()).describe("They get a copy of every billing mail."),
  taxPin: z.string().nullable().describe("A KRA PIN in Kenya, a TIN in the Philippines."),
});
export type DetailsView = z.infer<typeof detailsView>;

const oneLine = (typed: string): string => typed.replace(/[\s\p{Cc}]+/gu, " ").trim();

const tidyLines = (typed: string): string =>
  typed
    .split(/\r\n|[\r\n\u2028\u2029]/)
    .map(oneLine)
    .filter(Boolean)
    .join("\n");

const MAX_COPIES = 5;
const COPIES_PROBLEM = `Enter up to ${MAX_COPIES} email addresses, with commas between them.`;

/** Reads addresses as they are typed, or pasted from a mail program with their names. */
function addressList(typed: unknown): unknown {
  if (typeof typed !== "string") return typed ?? [];
  return tidy(typed)
    .replace(/"[^"]*"/g, " ")
    .split(/[,;\n]/)
    .flatMap((entry) => /<([^<>]*)>\s*$/.exec(entry)?.[1] ?? entry.split(/\s+/))
    .filter(Boolean);
}

const copyEmails = z.preprocess(
  addressList,
  z.array(emailField, { error: COPIES_PROBLEM }).max(MAX_COPIES, { error: COPIES_PROBLEM }),
);

export const detailsRequest = fields({
  legalName: optional(text(200).overwrite(oneLine)),
  address: optional(text(500).overwrite(tidyLines)).describe("May have several lines."),
  billingEmail: optional(emailField),
  copyEmails: copyEmails.optional().describe("Kept as they are when left out. `[]` clears them."),
  taxPin: optional(text(40)).describe("Letter case, spaces and dashes do not matter."),
});
export type DetailsRequest = z.infer<typeof detailsRequest>;

const clearable = (field: z.ZodType<string>): z.ZodOptional<z.ZodType<string | null>> =>
  z
    .preprocess(
      (value) => (typeof value === "string" && !tidy(value) ? null : value),
      field.nullable(),
    )
    .optional();

export const correctionRequest = fields({
  legalName: detailsRequest.shape.legalName,
  address: clearable(text(500).overwrite(tidyLines)).describe("Blank or null for none."),
  taxPin: clearable(text(40)).describe("Blank or null for none."),
});
export type CorrectionRequest = z.infer<typeof correctionRequest>;
