import { z } from "zod";
import type { Minor } from "@/lib/pricing/money";
import { currencyCode, identifier, lenient, prose, webUrl, wholeNumber, word } from "../fields";
import type { Declined, Paid, Pending, Unknown } from "../gateway";
import { unreadable } from "../http";
import type { Paystack } from "./call";
import { authorizationSchema, readMethod } from "./method";

/** Verify, the charges and the list each send a different part of this. */
export const transactionSchema = z.object({
  id: lenient(identifier),
  status: lenient(word),
  domain: lenient(word),
  reference: lenient(word),
  amount: lenient(wholeNumber),
  requested_amount: lenient(wholeNumber.pipe(z.number().positive())),
  currency: lenient(currencyCode),
  channel: lenient(word),
  message: lenient(prose),
  gateway_response: lenient(prose),
  gateway_response_code: lenient(word),
  response_code: lenient(word),
  paused: lenient(z.boolean()),
  authorization_url: lenient(webUrl),
  url: lenient(webUrl),
  authorization: lenient(authorizationSchema),
  customer: lenient(z.object({ email: lenient(z.string().regex(/^[^\p{Cc}\p{Cs}]{3,320}$/u)) })),
});

export type Transaction = z.infer<typeof transactionSchema>;

const PAID_STATUSES = new Set(["success", "reversal-pending", "reversed"]);

const HARD_DECLINE_NAMES = new Set([
  "expired_card",
  "account_closed",
  "pickup_lost_card",
  "pickup_stolen_card",
]);
/** ISO 8583: expired (33, 54), lost (41), stolen (43), closed (46). */
const HARD_DECLINE_CODES = new Set(["33", "41", "43", "46", "54"]);
const HARD_DECLINE_TEXT = /\b(expired|lost|stolen) card\b|\bclosed account\b|\baccount closed\b/i;

/** `asked` is what we sent, for the replies that leave out `requested_amount`. */
export function readTransaction(
  paystack: Paystack,
  transaction: Transaction,
  asked: Minor | null = null,
): Paid | Declined | Pending | Unknown {
  const { id, status } = transaction;
  if (status === null && !transaction.paused) return unreadable(paystack);
  if (status === "failed") return readDecline(transaction);
  if (PAID_STATUSES.has(status ?? "")) return readPaid(paystack, transaction, asked);
  // "abandoned" is here too: a checkout reads so from its first moment, and can still be paid.
  const url = transaction.authorization_url ?? transaction.url;
  return { outcome: "pending", ...(id && { gatewayId: id }), ...(url && { url }) };
}

function readPaid(
  paystack: Paystack,
  transaction: Transaction,
  asked: Minor | null,
): Paid | Unknown {
  const { reference, amount, currency, domain, customer } = transaction;
  if (!reference || amount === null || !currency || !domain) return unreadable(paystack);
  if (domain !== paystack.domain) {
    const reason = `Paystack reported a payment that was not made in ${paystack.domain} mode.`;
    return { outcome: "unknown", reason };
  }
  return {
    outcome: "paid",
    reference,
    gatewayId: transaction.id ?? reference,
    // `amount` is more than was asked when fees are passed on, and less after a partial debit.
    amount: Math.min(transaction.requested_amount ?? asked ?? amount, amount),
    currency,
    ...readMethod(transaction.channel, transaction.authorization, customer?.email ?? null),
    reversed: transaction.status !== "success",
  };
}

function readDecline(transaction: Transaction): Declined {
  const reason = transaction.message ?? transaction.gateway_response ?? "The payment was declined.";
  return { outcome: "declined", code: "declined", reason, hard: isHardDecline(transaction) };
}

/** The name decides where there is one; older replies have only a number or a sentence. */
function isHardDecline(transaction: Transaction): boolean {
  const { gateway_response_code: name, response_code: code, gateway_response: text } = transaction;
  if (name && name !== "unknown") return HARD_DECLINE_NAMES.has(name);
  return HARD_DECLINE_CODES.has(code ?? "") || HARD_DECLINE_TEXT.test(text ?? "");
}
