import { z } from "zod";
import { dayRange } from "../days";
import { dataReply, instant, majorAmount, oneOf, optional, trueOrFalse } from "../fields";
import { paging, pagingFields, text } from "../fields";
import { invoiceSummary, invoiceView } from "../invoices";
import { TAX_STATUSES } from "../tax";

const STATES = [...TAX_STATUSES, "unsent"] as const;
const MAX_NAMED = 100;

export const taxDocumentsQuery = dayRange.safeExtend({
  status: optional(oneOf(STATES)).describe(
    "`unsent` lists the invoices that could be chosen for sending. Left out: all the others.",
  ),
  search: optional(text(200)).describe("A document's number, or part of the buyer's name or PIN."),
  ...pagingFields,
});
export type TaxDocumentsQuery = z.infer<typeof taxDocumentsQuery>;

const taxDocument = invoiceSummary
  .pick({ id: true, kind: true, number: true, reference: true, total: true, issuedAt: true })
  .extend({
    organizationId: z.string(),
    buyer: invoiceView.shape.buyer,
    status: z.enum(STATES),
    problem: z.string().nullable().describe("Why it was refused, or what it waits for."),
    controlUnitInvoiceNumber: z.string().nullable(),
    requestedAt: instant.nullable(),
    replaced: z
      .boolean()
      .describe("A corrected invoice has taken the place of it, or of its invoice."),
  });
export type TaxDocumentRow = z.infer<typeof taxDocument>;

export const taxDocumentList = dataReply(z.array(taxDocument)).extend({
  paging,
  signing: z.boolean().describe("Whether signing is on."),
  counts: z.object({ pending: z.int(), failed: z.int() }).describe("Whatever the filter."),
});
export type TaxDocumentList = z.infer<typeof taxDocumentList>;

const flag = trueOrFalse.optional();
const NAMED_PROBLEM = `Send a list of 1 to ${MAX_NAMED} invoice numbers or ids.`;

export const sendRequest = dayRange
  .safeExtend({
    invoices: z
      .array(text(100), { error: NAMED_PROBLEM })
      .min(1, NAMED_PROBLEM)
      .max(MAX_NAMED, NAMED_PROBLEM)
      .optional()
      .describe("Numbers or ids, in place of `from` and `to`."),
    mail: flag.describe("Whether buyers are mailed the signed copies. True by default."),
    dryRun: flag.describe("Counts them and sends nothing."),
  })
  .refine(({ invoices, from, to }) => (invoices ? !from && !to : from && to), {
    path: ["from"],
    error: "Send both `from` and `to`, or `invoices` alone.",
  });
export type SendRequest = z.infer<typeof sendRequest>;

export const sendReport = z.object({
  invoices: z.int().describe("How many were queued, 500 at most."),
  total: majorAmount,
  remaining: z.int().describe("Call again for these."),
});
export type SendReport = z.infer<typeof sendReport>;
