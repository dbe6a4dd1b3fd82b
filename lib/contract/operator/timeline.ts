import { z } from "zod";
import { EVENT_VIEWS, type EventView } from "../events";
import { dataReply, fields, instant, oneOf, optional, paging, pagingFields } from "../fields";
import type { Paging } from "../fields";
import { invoiceSummary } from "../invoices";
import { actionView } from "./log";
import { sellerPayment } from "./payments";

export const ENTRY_TYPES = ["payment", "invoice", "event", "mail", "action"] as const;
export type EntryType = (typeof ENTRY_TYPES)[number];

export const timelineQuery = fields({ type: optional(oneOf(ENTRY_TYPES)), ...pagingFields });
export type TimelineQuery = z.infer<typeof timelineQuery>;

const mailView = z.object({
  kind: z.string(),
  subject: z.string(),
  recipient: z.string(),
  outcome: z
    .enum(["sent", "delayed", "refused", "held_back", "no_mail_server"])
    .describe("`held_back`: the address has asked for no more, or has had its share for the day."),
});
export type MailOutcome = z.infer<typeof mailView>["outcome"];

const base = z.object({ id: z.string(), at: instant });

const records = [
  base.extend({ type: z.literal("payment"), data: sellerPayment }),
  base.extend({ type: z.literal("invoice"), data: invoiceSummary }),
  base.extend({ type: z.literal("mail"), data: mailView }),
  base.extend({ type: z.literal("action"), data: actionView }),
] as const;
const event = base.extend({ type: z.literal("event"), data: z.union(Object.values(EVENT_VIEWS)) });

export type TimelineEntry =
  z.infer<(typeof records)[number]> | (z.infer<typeof base> & { type: "event"; data: EventView });

export const timelineReply = dataReply(z.array(z.union([...records, event]))).extend({ paging });
export interface Timeline {
  success: true;
  data: TimelineEntry[];
  paging: Paging;
}
