import { z } from "zod";
import { type Minor, toMajor } from "@/lib/pricing/money";
import { lenient, word } from "../fields";
import type { Answer, GatewayRefund, PaymentLocator, RefundRequest } from "../gateway";
import { type Api, unreadable } from "../http";
import { refundIdIn, writeRefundNote } from "../refund-note";
import { call, ERRORS, failure, isRejected, paymentPath } from "./call";
import { pesos } from "./fields";
import { findPayment } from "./look-up";
import type { Payment } from "./payment";

const STATUSES = new Map<string | null, GatewayRefund["status"]>([
  ["SUCCESS", "processed"],
  ["FAILED", "failed"],
]);

const PART_TOO_EARLY =
  "On the day of payment Maya can only void the whole amount. " +
  "Refund all of it now, or send this refund after midnight, Manila time.";
const WHOLE_TOO_EARLY = "Maya would not void this payment. Refund it after midnight, Manila time.";

const refundSchema = z
  .object({
    id: word,
    status: lenient(word),
    reason: lenient(word),
    amount: lenient(pesos),
    totalAmount: lenient(z.object({ amount: pesos })),
  })
  .transform((row): GatewayRefund | null => {
    const amount = row.amount ?? row.totalAmount?.amount;
    if (amount === undefined) return null;
    const status = STATUSES.get(row.status) ?? "pending";
    return { gatewayId: row.id, refundId: refundIdIn(row.reason), amount, status };
  });

const refundsSchema = z.array(refundSchema);
const voidSchema = z.object({ id: word, status: lenient(word), reason: lenient(word) });
const voidsSchema = z.array(voidSchema);

export async function refund(maya: Api, request: RefundRequest): Promise<Answer<GatewayRefund>> {
  const found = await findPayment(maya, request.payment);
  if (found.outcome === "not_found") {
    return { outcome: "refused", reason: "Maya has no record of this payment." };
  }
  // However the lookup failed, no refund has been asked for yet.
  if (found.outcome !== "ok") return { ...found, outcome: "unavailable" };

  // `canVoid` tells by Maya's own clock whether it is still the day of payment in Manila.
  const payment = found.value;
  const mayVoid = payment.canVoid !== false && request.amount === payment.amount;
  return (
    (mayVoid && (await sendVoid(maya, payment, request))) || sendRefund(maya, payment, request)
  );
}

/** Null when the day has turned out to be over. */
async function sendVoid(
  maya: Api,
  payment: Payment,
  request: RefundRequest,
): Promise<Answer<GatewayRefund> | null> {
  const reason = writeRefundNote(request);
  const result = await call(maya, `${paymentPath(payment.id)}/voids`, { reason });
  if (isRejected(result, ERRORS.cannotVoid, ERRORS.voidTooLate)) return null;
  if (result.outcome !== "replied") return failure(result);
  const sent = voidSchema.safeParse(result.body).data;
  if (!sent) return unreadable(maya);
  if (sent.status === "FAILED") {
    return { outcome: "refused", reason: "Maya could not void the payment." };
  }
  const value = asRefund(payment, request.amount, request.refundId);
  const isDone = result.status !== 202 && /^(SUCCESS|VOIDED)$/.test(sent.status ?? "SUCCESS");
  return { outcome: "ok", value: isDone ? value : { ...value, status: "pending" } };
}

async function sendRefund(
  maya: Api,
  payment: Payment,
  request: RefundRequest,
): Promise<Answer<GatewayRefund>> {
  const result = await call(maya, `${paymentPath(payment.id)}/refunds`, {
    reason: writeRefundNote(request),
    totalAmount: { amount: toMajor(request.amount), currency: request.payment.currency },
  });
  const isTooEarly = payment.canVoid
    ? isRejected(result, ERRORS.refundTooEarly, ERRORS.notRefundable)
    : isRejected(result, ERRORS.refundTooEarly);
  if (isTooEarly) {
    const reason = request.amount === payment.amount ? WHOLE_TOO_EARLY : PART_TOO_EARLY;
    return { outcome: "refused", reason };
  }
  if (result.outcome !== "replied") return failure(result);
  const sent = refundSchema.safeParse(result.body).data;
  if (!sent) return unreadable(maya);
  const status = result.status === 202 ? "pending" : sent.status;
  return { outcome: "ok", value: { ...sent, refundId: request.refundId, status } };
}

export async function listRefunds(
  maya: Api,
  locator: PaymentLocator,
): Promise<Answer<GatewayRefund[]>> {
  const found = await findPayment(maya, locator);
  if (found.outcome === "not_found") return { outcome: "ok", value: [] };
  if (found.outcome !== "ok") return found;
  if (found.value.status === "VOIDED") return listVoid(maya, found.value);

  const result = await call(maya, `${paymentPath(found.value.id)}/refunds`);
  // Maya answers "not found" where others send an empty list. The payment's status must agree.
  const isEmpty = isRejected(result, ERRORS.noSuchRefund, ERRORS.noSuchPayment);
  if (isEmpty && found.value.status !== "REFUNDED") return { outcome: "ok", value: [] };
  if (result.outcome !== "replied") return failure(result);
  const refunds = refundsSchema.safeParse(result.body).data;
  return refunds?.every((row) => row !== null)
    ? { outcome: "ok", value: refunds }
    : unreadable(maya);
}

/** The payment's status proves the void. The list of voids only adds whose it was, if it can. */
async function listVoid(maya: Api, payment: Payment): Promise<Answer<GatewayRefund[]>> {
  if (payment.amount === null) return unreadable(maya);
  const result = await call(maya, `${paymentPath(payment.id)}/voids`);
  if ("retryAfterMs" in result) return result;
  const voids = result.outcome === "replied" ? voidsSchema.safeParse(result.body).data : [];
  const note = voids?.find(({ status }) => status !== "FAILED")?.reason ?? null;
  return { outcome: "ok", value: [asRefund(payment, payment.amount, refundIdIn(note))] };
}

/** A payment is voided at most once, so its id names the void without another call. */
function asRefund(payment: Payment, amount: Minor, refundId: string | null): GatewayRefund {
  return { gatewayId: `void-${payment.id}`, refundId, amount, status: "processed" };
}
