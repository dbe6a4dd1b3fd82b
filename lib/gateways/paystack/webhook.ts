import { z } from "zod";
import { sha256 } from "@/lib/platform/secrets";
import { eventKey } from "../event-key";
import { lenient, parseJson, wholeNumber, word } from "../fields";
import type { WebhookHint, WebhookReading } from "../gateway";
import type { Paystack } from "./call";
import { disputeSchema, readDispute } from "./dispute";
import { refundSchema } from "./refund";

const eventSchema = z.object({ event: word, data: z.unknown().optional() });

const dataSchema = disputeSchema.extend({
  domain: lenient(word),
  reference: lenient(word),
  amount: lenient(wholeNumber),
  merchant_note: lenient(word),
});

type Data = z.infer<typeof dataSchema>;

/** Reads a body whose signature has been checked. */
export function readEvent(paystack: Paystack, body: Uint8Array): WebhookReading {
  const sent = eventSchema.safeParse(parseJson(body)).data;
  if (!sent) return { verdict: "malformed", reason: "The body is not JSON that names an event." };
  const readHint = readerOf(sent.event);
  if (!readHint) return { verdict: "ignored" };

  const data = dataSchema.safeParse(sent.data).data;
  if (data?.domain && data.domain !== paystack.domain) return { verdict: "ignored" };
  const hint = data && readHint(data, sent.event);
  if (!hint) return { verdict: "malformed", reason: "The event does not describe its payment." };
  // A reopened dispute may repeat all but the deadline of its first round.
  const round = (hint.about === "dispute" && hint.dispute.dueAt) || null;
  const key = eventKey(sent.event, data.id ?? sha256(body), data.status, data.resolution, round);
  return { verdict: "accepted", key, hint };
}

function readerOf(event: string): ((data: Data, event: string) => WebhookHint | null) | null {
  if (event === "charge.success") return paymentHint;
  if (event.startsWith("charge.dispute.")) return disputeHint;
  if (event.startsWith("refund.")) return refundHint;
  return null;
}

function paymentHint({ reference, id }: Data): WebhookHint | null {
  return reference ? { about: "payment", reference, gatewayId: id, claimsPaid: true } : null;
}

function refundHint(data: Data, event: string): WebhookHint | null {
  const reference = data.transaction_reference ?? data.transaction?.reference;
  if (!reference) return null;
  const status = data.status ?? event.slice("refund.".length);
  const refund = refundSchema.safeParse({ ...data, status }).data ?? null;
  return { about: "refund", reference, refund };
}

function disputeHint(data: Data): WebhookHint | null {
  const found = readDispute(data);
  return found && { about: "dispute", ...found };
}
