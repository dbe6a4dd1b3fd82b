import { z } from "zod";
import { toMinor } from "@/lib/pricing/money";
import { dayRange } from "../days";
import {
  dataReply,
  fields,
  instant,
  majorAmount,
  nameField,
  oneOf,
  optional,
  yesOrNo,
} from "../fields";
import { paging, pagingFields, text, typedNumber } from "../fields";

const RECORDED_CHANNELS = ["bank", "cheque", "withholding"] as const;
const CHANNELS = ["paybill", ...RECORDED_CHANNELS] as const;
const STATUSES = ["unmatched", "booked", "reversed", "duplicate"] as const;
const CLUES = ["account", "invoice", "earlier", "order", "phone", "name"] as const;

const AMOUNT_PROBLEM = "Send shillings from 0.01 to 1,000,000,000, such as 11,600 or 499.50.";

const shillings = z.preprocess(
  (value) =>
    typedNumber(typeof value === "string" ? value.replace(/k(shs?|es)\.?|\/[=-]/gi, "") : value),
  z
    .number({ error: AMOUNT_PROBLEM })
    .min(0.01, { error: AMOUNT_PROBLEM })
    .max(1e9, { error: AMOUNT_PROBLEM })
    .refine((major) => toMinor(major) / 100 === major, { error: AMOUNT_PROBLEM }),
);

const receiptField = nameField(60).regex(/[\p{L}\p{N}]/u, { error: "Send letters or digits." });

const suggestion = z.object({
  organizationId: z.string(),
  name: z.string(),
  accountNumber: z.string().nullable(),
  clues: z
    .array(z.enum(CLUES))
    .describe(
      "Strongest first. `account`: its number is in what was typed, or one slip away. `invoice`: " +
        "one of its invoice numbers or references was typed. `earlier`: it has a transfer with the " +
        "same account or payer. `order`: its open order awaits this amount. `phone` and `name`: " +
        "a saved number or its name fits.",
    ),
});
export type Suggestion = z.infer<typeof suggestion>;
export type Clue = Suggestion["clues"][number];

export const transferView = z.object({
  receipt: z.string(),
  channel: z.enum(CHANNELS),
  source: z.enum(["callback", "pull", "statement", "staff"]).describe("How it was first heard of."),
  status: z.enum(STATUSES).describe("`duplicate`: it was counted as a gateway's payment."),
  amount: majorAmount,
  reversedAmount: majorAmount,
  fee: majorAmount,
  currency: z.literal("KES"),
  account: z.string().nullable().describe("As the payer typed it."),
  payer: z.string().nullable(),
  paidAt: instant,
  organizationId: z.string().nullable(),
  organizationName: z.string().nullable(),
  reference: z.string().nullable().describe("Of the payment that it became."),
});
export type TransferView = z.infer<typeof transferView>;

const transferRow = transferView.extend({
  suggestions: z.array(suggestion).describe("For unmatched money. Nothing is booked from these."),
});
export type TransferRow = z.infer<typeof transferRow>;

export const transfersReply = dataReply(z.array(transferRow)).extend({
  paging,
  unmatched: z.object({ count: z.int(), amount: majorAmount }).describe("Whatever the filters."),
});
export type TransfersReply = z.infer<typeof transfersReply>;

export const transfersQuery = dayRange.safeExtend({
  status: optional(oneOf(STATUSES)),
  channel: optional(oneOf(CHANNELS)),
  organizationId: optional(text(100)),
  search: optional(text(200)).describe("Part of a receipt, an account or a payer; or an amount."),
  ...pagingFields,
});
export type TransfersQuery = z.infer<typeof transfersQuery>;

export const recordRequest = fields({
  organizationId: optional(text(100)).describe("Needed unless `unmatched` is true."),
  unmatched: yesOrNo.describe("True when nobody knows yet whose it is."),
  amount: shillings.describe("In shillings."),
  receipt: receiptField.describe("The bank's reference, or the cheque's or certificate's number."),
  channel: oneOf(RECORDED_CHANNELS),
  payer: optional(nameField(100)),
  paidOn: dayRange.shape.from.describe(
    "The day that it arrived, as YYYY-MM-DD. Today unless given.",
  ),
}).refine(({ organizationId, unmatched = false }) => unmatched === !organizationId, {
  path: ["organizationId"],
  error: "Say whose money it is, or else that it is unmatched.",
});
export type RecordRequest = z.infer<typeof recordRequest>;

export const recordedTransfer = transferView.extend({
  alreadyRecorded: z.boolean().describe("True for a repeat, which changes nothing."),
});
export type RecordedTransfer = z.infer<typeof recordedTransfer>;

export const assignRequest = fields({ organizationId: text(100) });

export const reverseRequest = fields({
  reversalReceipt: optional(receiptField).describe(
    "The reversal's own receipt. A Paybill payment needs it, so that a statement cannot repeat it.",
  ),
  amount: optional(shillings).describe("All that is left unless given."),
});
export type ReverseRequest = z.infer<typeof reverseRequest>;

export const statementQuery = fields({ dryRun: yesOrNo.describe("True books nothing.") });

const OUTCOMES = ["booked", "duplicate", "unmatched"] as const;

export const statementResult = z.object({
  dryRun: z.boolean(),
  booked: z.int().describe("New payments whose account number is a customer's."),
  duplicates: z.int().describe("Payments that were known already."),
  unmatched: z.int().describe("New payments that wait for a person."),
  ignored: z.int().describe("Other rows: charges, reversals, sweeps, and those not Completed."),
  amounts: z.object({ booked: majorAmount, unmatched: majorAmount, charges: majorAmount }),
  reversals: z.object({
    booked: z.int(),
    waiting: z.int().describe("Their payment is not known, and each is flagged."),
  }),
  shortCode: z.string().nullable().describe("Null when the file names none."),
  from: instant.nullable().describe("The time of the first payment."),
  to: instant.nullable(),
  warnings: z.array(z.string()),
  payments: z
    .array(
      transferView
        .pick({ receipt: true, amount: true, account: true, payer: true, paidAt: true })
        .extend({ outcome: z.enum(OUTCOMES) }),
    )
    .describe("The first 50 that are new."),
});
export type StatementResult = z.infer<typeof statementResult>;
