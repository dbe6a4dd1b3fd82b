import { z } from "zod";
import { fields, optional, text, tidy } from "./fields";
import { emailField } from "./identity";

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
