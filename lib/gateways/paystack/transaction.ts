import { z } from "zod";
import type { Minor } from "@/lib/pricing/money";
import type { Declined } from "../declines";
import {
  currencyCode,
  identifier,
  instant,
  lenient,
  metadata,
  prose,
  webUrl,
  wholeNumber,
  word,
} from "../fields";
import type { Paid, Pending, Unknown } from "../gateway";
import { unreadable } from "../http";
import type { Paystack } from "./call";
import { readDecline } from "./decline";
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
  fees: lenient(wholeNumber),
  receipt_number: lenient(identifier),
  paid_at: lenient(instant),
  paidAt: lenient(instant),
  metadata,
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
  // `amount` is more than was asked when fees are passed on, and less after a partial debit.
  const taken = Math.min(transaction.requested_amount ?? asked ?? amount, amount);
  return {
    outcome: "paid",
    reference,
    gatewayId: transaction.id ?? reference,
    amount: taken,
    currency,
    ...readMethod(transaction.channel, transaction.authorization, customer?.email ?? null),
    reversed: transaction.status !== "success",
    receiptNumber: transaction.receipt_number,
    // What the payer bore of the fee was never in our books.
    fee: transaction.fees === null ? null : Math.max(0, transaction.fees - (amount - taken)),
    paidAt: transaction.paid_at ?? transaction.paidAt,
    metadata: transaction.metadata,
  };
}
