import type { z } from "zod";
import type { MerchantRefusal } from "../core/faults";
import { Refusal, describeIssues } from "../core/refusal";
import type { Json } from "../core/values";

export function invalid(code: string, message: string, status: number = 400): Refusal {
  const meta = { nextStep: "Check the request against the API reference." };
  return new Refusal(status, message, { type: "validation_error", code, meta });
}

/** Paystack documents no status for the first three, and no words for the third. */
const MERCHANT_REFUSALS: Record<MerchantRefusal, [status: number, message: string]> = {
  deactivated: [400, "Integration has been deactivated"],
  invalid_merchant: [400, "Invalid Merchant Selected"],
  unlisted_ip: [401, "Your IP address is not allowed to make this call"],
  currency: [403, "Currency not supported by merchant"],
  bad_key: [401, "Invalid key"],
};

export function merchantRefused(reason: MerchantRefusal): Refusal {
  return new Refusal(...MERCHANT_REFUSALS[reason]);
}

export function transactionNotFound(): Refusal {
  return invalid("transaction_not_found", "Transaction reference not found");
}

export function parseInput<Schema extends z.ZodType>(schema: Schema, body: Json): z.output<Schema> {
  const result = schema.safeParse(body);
  if (result.success) return result.data;
  const field = String(result.error.issues[0]?.path[0]);
  if (field === "amount") throw invalid("invalid_amount", "Invalid Amount Sent");
  if (field === "currency") throw merchantRefused("currency");
  const code = body[field] === undefined ? "missing_params" : "invalid_params";
  throw invalid(code, describeIssues(result.error));
}
