import { z } from "zod";
import { currency, dataReply, fields, instant, majorAmount, oneOf, optional } from "../fields";
import { paging, pagingFields, wholeNumber } from "../fields";

export const pastDueQuery = fields({
  status: optional(oneOf(["past_due", "suspended"])).describe("`past_due` unless given."),
  ...pagingFields,
});
export type PastDueQuery = z.infer<typeof pastDueQuery>;

export const renewalsQuery = fields({
  days: optional(wholeNumber(1, 366)).describe("How far ahead; 7 unless given."),
  ...pagingFields,
});
export type RenewalsQuery = z.infer<typeof renewalsQuery>;

export const openOrClosed = fields({
  status: optional(oneOf(["open", "closed"])).describe("`open` unless given."),
  ...pagingFields,
});
export type OpenOrClosed = z.infer<typeof openOrClosed>;

export const flagView = z.object({
  key: z.string(),
  kind: z.string(),
  message: z.string(),
  organizationId: z.string().nullable(),
  organizationName: z.string().nullable(),
  reference: z.string().nullable(),
  createdAt: instant,
  resolvedAt: instant.nullable(),
});
export type FlagView = z.infer<typeof flagView>;

export const flagList = dataReply(z.array(flagView)).extend({ paging });
export type FlagList = z.infer<typeof flagList>;

const disputeView = z.object({
  gatewayId: z.string().describe("The gateway's own id for it."),
  organizationId: z.string(),
  organizationName: z.string(),
  reference: z.string(),
  status: z.enum(["open", "won", "archived", "lost"]),
  reopened: z.boolean(),
  amount: majorAmount,
  currency,
  dueAt: instant.nullable().describe("When the seller's answer is due."),
  createdAt: instant,
});

export const disputeList = dataReply(z.array(disputeView)).extend({ paging });
export type DisputeList = z.infer<typeof disputeList>;
