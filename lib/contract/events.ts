import { z } from "zod";
import { ACCESS_DATA } from "./access-events";
import { dataReply, fields, instant, oneOf, optional, paging, pagingFields } from "./fields";
import { currency, majorAmount } from "./fields";
import { invoiceEventData } from "./invoices";
import { paymentView, refundView } from "./payments";
import { subscriptionState } from "./subscription";

export const EVENT_MEANINGS = {
  "payment.succeeded": "Money arrived, or credit paid for something.",
  "payment.failed": "A payment was declined, expired or cancelled. It may still succeed later.",
  "refund.created": "A refund or chargeback began, and what it paid for was taken back.",
  "refund.succeeded": "The money went back to the payer.",
  "refund.failed": "The money stayed, and what was taken back returned as credit.",
  "invoice.issued": "An invoice or a credit note was issued.",
  "invoice.signed": "KRA's eTIMS signed an invoice or a credit note.",
  "subscription.created": "A subscription or a trial began.",
  "subscription.activated": "A trial or a suspended subscription was paid for, and a period began.",
  "subscription.renewed": "Another period was paid for, early, on time or late.",
  "subscription.period_started": "A period that was paid ahead began, on the same terms.",
  "subscription.changed": "The plan, seats or cycle changed, or the operator changed a trial.",
  "subscription.change_scheduled": "A change was scheduled for the end of the paid time.",
  "subscription.change_withdrawn": "A scheduled change was withdrawn.",
  "subscription.cancellation_scheduled": "It was cancelled, and runs to the end of the paid time.",
  "subscription.resumed": "A cancellation was undone.",
  "subscription.past_due": "The renewal is due and unpaid. Access goes on for seven days.",
  "subscription.grace_extended": "The operator gave more time to pay, and access goes on.",
  "subscription.suspended": "The renewal stayed unpaid, and access stopped.",
  "subscription.shortened": "A refund or chargeback took paid time back.",
  "subscription.ended": "It ended: cancelled, unpaid or refunded.",
  "subscription.held": "The operator put the organization on hold, and access stopped.",
  "subscription.released": "The operator lifted the hold.",
  "credit.granted": "The operator granted credit.",
  "credit.taken_back": "The operator took granted credit back.",
  "member.added": "Someone accepted an invitation, or the operator added them.",
  "member.role_changed": "A member was given another role.",
  "member.removed": "A member left, or was removed.",
  "invitation.created": "Someone was invited, or invited again.",
  "invitation.revoked": "An invitation was withdrawn.",
  "token.created": "A member created an API token that reaches this organization.",
  "token.revoked": "Such a token was revoked, by its user or by a password reset.",
  "details.changed": "The billing details changed, or the addresses that billing mail goes to.",
};

export type EventType = keyof typeof EVENT_MEANINGS;
export const EVENT_TYPES = Object.keys(EVENT_MEANINGS) as EventType[];
export const TEAM_EVENT_TYPES = EVENT_TYPES.filter((type) =>
  /^(member|invitation|token)\./.test(type),
);

const actor = z
  .discriminatedUnion("type", [
    z.object({ type: z.literal("user"), id: z.string(), email: z.string() }),
    z.object({ type: z.literal("pay_link"), id: z.string(), createdBy: z.string().nullable() }),
    z.object({ type: z.enum(["operator", "gateway", "system"]) }),
  ])
  .describe(
    "Who did it: a user, a pay link's holder, the operator, the gateway, or billing itself on its schedule.",
  );

const DATA = {
  payment: paymentView,
  refund: refundView,
  invoice: invoiceEventData,
  subscription: subscriptionState,
  credit: z.object({
    amount: majorAmount,
    currency,
    note: z.string().nullable(),
    creditBalance: majorAmount.describe("Just after it."),
  }),
  ...ACCESS_DATA,
};
export type EventSubject = keyof typeof DATA;

export const subjectOf = (type: EventType): EventSubject => type.split(".")[0] as EventSubject;

const eventAbout = (subject: EventSubject): z.ZodObject =>
  z.object({
    id: z.string().describe("The same on every delivery."),
    type: z.enum(EVENT_TYPES.filter((type) => subjectOf(type) === subject)),
    timestamp: instant.describe("The organization's billing time."),
    organizationId: z.string(),
    actor,
    data: DATA[subject],
  });

export const EVENT_VIEWS = {
  payment: eventAbout("payment"),
  refund: eventAbout("refund"),
  invoice: eventAbout("invoice"),
  subscription: eventAbout("subscription"),
  credit: eventAbout("credit"),
  member: eventAbout("member"),
  invitation: eventAbout("invitation"),
  token: eventAbout("token"),
  details: eventAbout("details"),
};

export type EventView = {
  id: string;
  type: EventType;
  timestamp: string;
  organizationId: string;
  actor: z.infer<typeof actor>;
  data: z.infer<(typeof DATA)[EventSubject]>;
};

const eventView = z.union(Object.values(EVENT_VIEWS));

export const eventsQuery = fields({ type: optional(oneOf(EVENT_TYPES)), ...pagingFields });
export type EventsQuery = z.infer<typeof eventsQuery>;

export const eventList = dataReply(z.array(eventView)).extend({ paging });
export type EventList = z.infer<typeof eventList>;
