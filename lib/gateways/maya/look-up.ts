import { z } from "zod";
import type { LookupAnswer, PaymentLocator, Unavailable, Unknown } from "../gateway";
import { type Api, unreadable } from "../http";
import { call, ERRORS, isRejected, paymentPath } from "./call";
import { toRrn } from "./fields";
import { isOpen, type Payment, paymentSchema, readPayment, tookMoney } from "./payment";

const paymentsSchema = z.array(paymentSchema);

export async function lookUp(maya: Api, locator: PaymentLocator): Promise<LookupAnswer> {
  const found = await findPayment(maya, locator);
  return found.outcome === "ok" ? readPayment(maya, found.value) : found;
}

export async function findPayment(
  maya: Api,
  { reference, gatewayId }: PaymentLocator,
): Promise<{ outcome: "ok"; value: Payment } | { outcome: "not_found" } | Unknown | Unavailable> {
  const path = gatewayId
    ? paymentPath(gatewayId)
    : `/payments/v1/payment-rrns/${encodeURIComponent(toRrn(reference))}`;
  const result = await call(maya, path);
  if (isRejected(result, ERRORS.noSuchPayment)) return { outcome: "not_found" };
  // Any other refusal to answer says nothing about the payment.
  if (result.outcome === "rejected") return { outcome: "unknown", reason: result.reason };
  if (result.outcome !== "replied") return result;

  const payments = paymentsSchema.safeParse(gatewayId ? [result.body] : result.body).data;
  if (!payments) return unreadable(maya);
  const value = mostTelling(payments);
  return value ? { outcome: "ok", value } : { outcome: "not_found" };
}

/** Maya lets checkouts share an RRN. Money taken outranks a chance of it, and that a failure. */
function mostTelling(payments: Payment[]): Payment | undefined {
  return (
    payments.find(({ status }) => status === "PAYMENT_SUCCESS") ??
    payments.find(tookMoney) ??
    payments.find(isOpen) ??
    payments[0]
  );
}
