import { z } from "zod";
import { lenient, prose, wholeNumber, word } from "../fields";
import type { Refused, Unavailable, Unknown } from "../gateway";
import { type Api, send, turnedAway, unreadable } from "../http";

export interface Paystack extends Api {
  /** The mode of the key, which every payment must share. */
  domain: "live" | "test";
}

const envelope = z.object({
  status: z.boolean(),
  message: lenient(prose),
  type: lenient(word),
  code: lenient(word),
  data: z.unknown().optional(),
  meta: lenient(z.object({ pageCount: lenient(wholeNumber) })),
});

/** The status that these come under is not documented. */
const ABOUT_ACCOUNT =
  /^invalid (key|merchant)|integration has been deactivated|not supported by merchant|\bIP address\b/i;
/** "Fulfilled until": a card that has failed ten times running gets one try a day. */
const ABOUT_PAYER = /\b(phone|email)\b|cannot be fulfilled until/i;
/** `api_error` is also the type of every refusal that Paystack has no code for, such as these. */
const NEVER_TRIED = /^invalid (phone|email)|cannot be fulfilled until|\bmetadata\b/i;

type Envelope = Omit<z.infer<typeof envelope>, "status">;

/** The call was understood. That says nothing yet about the payment. */
export type Accepted = Envelope & { outcome: "accepted" };
/** Declines and "not found" come this way too, so each caller reads it for itself. */
export type Rejected = Envelope & { outcome: "rejected" };
export type Result = Accepted | Rejected | Unknown | Unavailable;

export async function call(paystack: Paystack, path: string, json?: object): Promise<Result> {
  const reply = await send(paystack, path, json);
  if (reply.outcome !== "replied") return reply;
  const body = envelope.safeParse(reply.body).data;
  if (!body) return unreadable(paystack);
  if (!body.status && body.message && ABOUT_ACCOUNT.test(body.message)) {
    return turnedAway(paystack, body.message);
  }
  if (body.code === "duplicate_reference" || /^duplicate .*reference/i.test(body.message ?? "")) {
    const reason = "Paystack already has a payment with this reference.";
    return { outcome: "unknown", reason, duplicate: true };
  }
  if (body.status !== reply.ok) return unreadable(paystack);
  return { ...body, outcome: body.status ? "accepted" : "rejected" };
}

export function failure(result: Exclude<Result, Accepted>): Refused | Unknown | Unavailable {
  if (result.outcome !== "rejected") return result;
  const words = result.message ?? "it gave no reason.";
  // Its own fault, or its processor's, can strike after the money has moved.
  const isFault = /^(api|processor)_error$/.test(result.type ?? "");
  if (isFault && result.code !== "transaction_reversed" && !NEVER_TRIED.test(words)) {
    return { outcome: "unknown", reason: `Paystack had a problem: ${words}` };
  }
  const reason = `Paystack refused the request: ${words}`;
  return { outcome: "refused", reason, aboutPayer: ABOUT_PAYER.test(words) };
}

export const PAGE_SIZE = 100;

export const pageQuery = (span: { from: Date; to: Date }, page: number): string =>
  new URLSearchParams({
    from: span.from.toISOString(),
    to: span.to.toISOString(),
    page: String(page),
    // Paystack's reference and its OpenAPI file spell this differently.
    perPage: String(PAGE_SIZE),
    per_page: String(PAGE_SIZE),
  }).toString();

export function isLastPage(result: Accepted, page: number, rowCount: number): boolean {
  const pageCount = result.meta?.pageCount ?? null;
  return rowCount === 0 || (pageCount === null ? rowCount < PAGE_SIZE : page >= pageCount);
}
