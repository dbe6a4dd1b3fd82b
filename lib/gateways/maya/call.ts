import { z } from "zod";
import { withCode } from "../declines";
import { identifier, lenient, prose } from "../fields";
import type { Refused, Unavailable, Unknown } from "../gateway";
import { type Api, type Reply, send, unreadable } from "../http";

export const ERRORS = {
  noSuchPayment: "PY0009",
  cannotVoid: "PY0045",
  noSuchRefund: "PY0046",
  notRefundable: "PY0047",
  refundTooEarly: "PY0072",
  voidTooLate: "PY0073",
};

/** A fault or a timeout at Maya. It comes as a 400, though the request may have gone through. */
export const OWN_FAULTS = new Set([
  ...["PY0001", "PY0013", "PY0014", "PY0015", "PY0016", "PY0040", "PY0041", "PY0059"],
  ...["PY0060", "PY0066", "PY0067", "PY0069", "PY0122", "PY0143", "PY0144", "PY9999"],
]);

const errorSchema = z.object({
  code: identifier,
  message: lenient(prose),
  parameters: lenient(z.array(z.object({ field: lenient(prose), description: prose }))),
});

export interface Rejected {
  outcome: "rejected";
  code: string;
  reason: string;
}

export type Failed = Rejected | Unknown | Unavailable;

/** Maya sends this one refusal as a 401, and trying again would never help. */
export const isAboutRequest = (body: unknown): boolean =>
  errorSchema.safeParse(body).data?.code === ERRORS.notRefundable;

/** A `Reply` from here is always a 2xx. */
export async function call(maya: Api, path: string, json?: object): Promise<Reply | Failed> {
  const reply = await send(maya, path, json);
  if (reply.outcome !== "replied" || reply.ok) return reply;
  const error = errorSchema.safeParse(reply.body).data;
  if (!error) return unreadable(maya);
  if (OWN_FAULTS.has(error.code)) {
    const reason = `Maya had a problem: ${withCode(error.message, error.code)}`;
    return { outcome: "unknown", reason };
  }
  const { field = null, description = error.message } = error.parameters?.[0] ?? {};
  const unnamed = field && description?.includes(field) ? null : field;
  const detail = withCode(description, unnamed) ?? "it gave no reason.";
  return { outcome: "rejected", code: error.code, reason: `Maya refused the request: ${detail}` };
}

export const isRejected = (result: Reply | Failed, ...codes: string[]): boolean =>
  result.outcome === "rejected" && codes.includes(result.code);

export const failure = (result: Failed): Refused | Unknown | Unavailable =>
  result.outcome === "rejected"
    ? { outcome: "refused", reason: result.reason, aboutPayer: /\bemail\b/i.test(result.reason) }
    : result;

export const paymentPath = (id: string): string =>
  `/payments/v1/payments/${encodeURIComponent(id)}`;
