import type { KeyObject } from "node:crypto";
import { z } from "zod";
import type { RequestHeaders } from "@/lib/platform/headers";
import { eventKey } from "../event-key";
import { lenient, parseJson, word } from "../fields";
import type { WebhookReading } from "../gateway";
import { rrn } from "./fields";
import { isSigned } from "./signature";

const subjectSchema = z.object({ id: word, requestReferenceNumber: lenient(rrn) });
/** Maya's own body is the payment, or in its older events the checkout with `paymentStatus`. */
const bareSchema = subjectSchema.extend({ status: lenient(word), paymentStatus: lenient(word) });
/** The form in our published API. */
const wrappedSchema = z.object({ event: word, data: lenient(subjectSchema) });

const STATUS_OF_EVENT = new Map([
  ["payment.completed", "PAYMENT_SUCCESS"],
  ["payment.failed", "PAYMENT_FAILED"],
  ["payment.expired", "PAYMENT_EXPIRED"],
  ["payment.cancelled", "PAYMENT_CANCELLED"],
]);

/** Without keys nothing is checked, which is safe only because a webhook is just a hint. */
export function readWebhook(
  keys: KeyObject[],
  bytes: Uint8Array,
  headers: RequestHeaders,
  now: Date,
): WebhookReading {
  const body = parseJson(bytes);
  if (keys.length > 0 && !isSigned(keys, body, headers, now)) return { verdict: "bad_signature" };

  const wrapped = wrappedSchema.safeParse(body).data;
  if (wrapped) {
    const status = STATUS_OF_EVENT.get(wrapped.event);
    if (!status) return { verdict: "ignored" };
    if (wrapped.data) return accept(wrapped.data, status);
  }
  const bare = bareSchema.safeParse(body).data;
  if (bare) return accept(bare, bare.paymentStatus ?? bare.status);
  return { verdict: "malformed", reason: "The body is not JSON with a payment's id or data.id." };
}

function accept(payment: z.infer<typeof subjectSchema>, status: string | null): WebhookReading {
  return {
    verdict: "accepted",
    key: eventKey(payment.id, status),
    hint: {
      about: "payment",
      reference: payment.requestReferenceNumber,
      gatewayId: payment.id,
      claimsPaid: status === "PAYMENT_SUCCESS",
    },
  };
}
