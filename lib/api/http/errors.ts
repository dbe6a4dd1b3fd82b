import { z } from "zod";
import type { Context } from "@/lib/context";
import { isDatabaseAway } from "@/lib/platform/db/pool";
import { ERROR_STATUS, type ErrorCode, Refusal } from "@/lib/platform/errors";
import { isBareDialect, type Route } from "./route";

const sentence = z.string().describe("A sentence that gives the next step.");

const errorFields = {
  code: z.enum(Object.keys(ERROR_STATUS) as ErrorCode[]),
  details: z.record(z.string(), z.string()).optional().describe("What is wrong with each field."),
  reference: z.string().optional().describe("The payment that was declined or is pending."),
  checkoutUrl: z.string().optional().describe("Where the payer can finish that payment."),
  amountDueToday: z.number().optional().describe("What the change costs now."),
};

export const envelopeError = z.object({
  success: z.literal(false),
  error: sentence,
  ...errorFields,
});
export const bareError = z.object({ statusCode: z.int(), message: sentence, ...errorFields });

/** A JSON reply, in the form in which it is stored for an idempotency key. */
export interface JsonReply {
  status: number;
  body: string;
  headers?: Record<string, string>;
}

export const successReply = ({ status = 200 }: Route, value: unknown): JsonReply => ({
  status,
  body: JSON.stringify(value),
});

/** Anything unexpected is logged here, and the caller learns nothing of it. */
export function asRefusal(ctx: Context, error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (isDatabaseAway(error)) {
    ctx.log.warn({ err: error }, "the database is away");
    return new Refusal(
      "service_unavailable",
      "Billing is unavailable for a moment. Try again shortly, with the same Idempotency-Key.",
      { retryAfterSeconds: 5 },
    );
  }
  ctx.log.error({ err: error }, "request failed");
  return new Refusal(
    "internal_error",
    "Something went wrong on our side. Check the payment history before paying again.",
  );
}

export function errorReply(path: string, { code, message, extras }: Refusal): JsonReply {
  const status = ERROR_STATUS[code];
  const { retryAfterSeconds, ...rest } = extras;
  const head = isBareDialect(path)
    ? { statusCode: status, message }
    : { success: false, error: message };
  const headers: Record<string, string> = {};
  if (retryAfterSeconds) headers["retry-after"] = String(retryAfterSeconds);
  if (code === "unauthorized") headers["www-authenticate"] = "Bearer";
  return { status, body: JSON.stringify({ ...head, code, ...rest }), headers };
}
