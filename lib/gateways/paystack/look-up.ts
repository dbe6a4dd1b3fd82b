import { z } from "zod";
import type {
  Answer,
  LookupAnswer,
  PaidPage,
  PaymentLocator,
  Unavailable,
  Unknown,
} from "../gateway";
import { unreadable } from "../http";
import { call, failure, isLastPage, pageQuery, type Paystack } from "./call";
import { readTransaction, type Transaction, transactionSchema } from "./transaction";

const transactionsSchema = z.array(transactionSchema);

export async function verify(
  paystack: Paystack,
  reference: string,
): Promise<
  { outcome: "ok"; value: Transaction } | { outcome: "not_found" } | Unknown | Unavailable
> {
  const result = await call(paystack, `/transaction/verify/${encodeURIComponent(reference)}`);
  if (result.outcome === "accepted") {
    const value = transactionSchema.safeParse(result.data).data;
    return value ? { outcome: "ok", value } : unreadable(paystack);
  }
  if (result.outcome !== "rejected") return result;
  const isMissing =
    result.code === "transaction_not_found" ||
    /^transaction (reference )?not found/i.test(result.message ?? "");
  // Any other refusal to answer says nothing about the payment.
  return isMissing
    ? { outcome: "not_found" }
    : { outcome: "unknown", reason: failure(result).reason };
}

export async function lookUp(paystack: Paystack, payment: PaymentLocator): Promise<LookupAnswer> {
  const found = await verify(paystack, payment.reference);
  return found.outcome === "ok" ? readTransaction(paystack, found.value) : found;
}

/** Asks for every status, so that a payment that changes its status does not shift the pages. */
export async function listPaid(
  paystack: Paystack,
  span: { from: Date; to: Date },
  cursor: string | null,
): Promise<Answer<PaidPage>> {
  const page = Number(cursor ?? 1);
  const result = await call(paystack, `/transaction?${pageQuery(span, page)}`);
  if (result.outcome !== "accepted") return failure(result);
  const rows = transactionsSchema.safeParse(result.data).data;
  if (!rows) return unreadable(paystack);

  const next = isLastPage(result, page, rows.length) ? null : String(page + 1);
  const value: PaidPage = { payments: [], unreadable: [], next };
  for (const row of rows) {
    const answer = readTransaction(paystack, row);
    if (answer.outcome === "unknown") value.unreadable.push(row.reference);
    if (answer.outcome === "paid") value.payments.push(answer);
  }
  return { outcome: "ok", value };
}
